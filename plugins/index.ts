import type { Plugin } from './_sdk/index.ts';

/** Every folder with an index.ts is a plugin. Folders that start with _ are not. */
export const plugins: readonly Plugin[] = Object.values(
  import.meta.glob<Plugin>(['./*/index.ts', '!./_*/**'], { eager: true, import: 'default' }),
);
