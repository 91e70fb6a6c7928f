import { posix } from 'node:path';
import { keepOnly, type Wanted } from './declarations.ts';
import { statementsOf } from './library.ts';

export const RUNTIME = 'worker/export/runtime/';

/** Where a file of this repository goes in an export. */
export function placeOf(path: string): string {
  if (path.startsWith(RUNTIME)) return `runtime/${path.slice(RUNTIME.length)}`;
  return path.replace(/^worker\/(workflow|engine\/sandbox)\//, 'runtime/shared/');
}

export function specifierBetween(from: string, to: string): string {
  const path = posix.relative(`/${posix.dirname(from)}`, `/${to}`);
  return path.startsWith('../') ? path : `./${path}`;
}

const RELATIVE_IMPORT = /(?<=\b(?:from |import |import\()')\.{1,2}\/[^']+\.ts(?=')/g;

const packageOf = (specifier: string) => /^(@[^/]+\/)?[^/]+/.exec(specifier)?.[0] ?? specifier;

export interface Gathered {
  /** By their place in the export. */
  files: Map<string, string>;
  packages: Set<string>;
}

/**
 * Follows imports from `entries`, and takes of each module only what is used.
 * The runtime's modules are taken whole, since whoever maintains the export will want the rest of them.
 */
export function gatherSources(entries: Iterable<[string, Wanted]>, replaced: Record<string, string> = {}): Gathered {
  const wantedOf = new Map<string, Wanted>();
  const texts = new Map<string, string>();
  const packages = new Set<string>();
  const resolve = (from: string, specifier: string) => {
    const path = posix.join(posix.dirname(from), specifier);
    return replaced[path] ?? path;
  };

  const queue = [...entries];
  for (const [path, names] of queue) {
    const before = wantedOf.get(path);
    if (before === 'all' || (before && names !== 'all' && [...names].every((name) => before.has(name)))) continue;
    const wanted = names === 'all' || path.startsWith(RUNTIME) ? 'all' : new Set([...(before ?? []), ...names]);
    wantedOf.set(path, wanted);

    const { text, needs } = keepOnly(statementsOf(path), wanted);
    texts.set(path, text);
    for (const [specifier, needed] of needs) {
      if (specifier.startsWith('.')) queue.push([resolve(path, specifier), needed]);
      else if (!specifier.includes(':')) packages.add(packageOf(specifier));
    }
  }

  const files = [...texts].map(([path, text]): [string, string] => [
    placeOf(path),
    text.replace(RELATIVE_IMPORT, (specifier) => specifierBetween(placeOf(path), placeOf(resolve(path, specifier)))),
  ]);
  return { files: new Map(files), packages };
}
