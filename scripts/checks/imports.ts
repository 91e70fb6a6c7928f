import { posix } from 'node:path';

export interface Import {
  /** The importing file. This and `target` are paths from the project's root. */
  file: string;
  specifier: string;
  /** Unset for a package. */
  target?: string;
  isTypeOnly: boolean;
}

const STATEMENT = /^(?:import|export)\s+(type\s)?(?:[\w\s{},*$]*?\sfrom\s+)?'([^']+)'|\bimport\(\s*'([^']+)'/gm;

/** What a file imports, lazily too. A file that is read as text is data, and is left out. */
export function importsOf(file: string, source: string): Import[] {
  return [...source.matchAll(STATEMENT)].flatMap(([, typeOnly, named, loaded]) => {
    const specifier = named ?? loaded ?? '';
    if (specifier.endsWith('?raw')) return [];
    const path = posix.join(posix.dirname(file), specifier);
    const isOwn = specifier.startsWith('.') && !path.startsWith('node_modules/');
    return [{ file, specifier, target: isOwn ? path : undefined, isTypeOnly: typeOnly !== undefined }];
  });
}
