import type { Converter } from '../steps/converter.ts';

// Every file in the folders here that has a default export is a converter.
const modules = import.meta.glob<{ default?: Converter }>(['./*/**/*.ts', '!**/*.test.ts'], { eager: true });

export const converters: ReadonlyMap<string, Converter> = new Map(
  Object.values(modules).flatMap(
    ({ default: converter }) => converter?.kinds.map((kind) => [kind, converter] as const) ?? [],
  ),
);
