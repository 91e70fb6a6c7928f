import { existsSync, globSync, readFileSync, realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { decodeText } from '../../plugins/_sdk/body/text.ts';
import { paths } from '../environment/paths.ts';
import { UserError } from '../environment/user-error.ts';

export interface Manifest {
  name?: string;
  type?: string;
  version?: string;
  scripts?: Record<string, string>;
  dependencies?: Record<string, string>;
  devDependencies?: Record<string, string>;
}

/** A folder's package.json, or nothing when it has none. */
export function readManifest(folder: string): Manifest {
  const file = join(folder, 'package.json');
  try {
    return existsSync(file) ? JSON.parse(decodeText(readFileSync(file))) : {};
  } catch (error) {
    throw new UserError(`${file} cannot be read: ${(error as Error).message}`);
  }
}

/** A checkout's plugins are built into the Worker, and are no project's. */
export const isCheckout = (folder: string) => realpathSync(folder) === realpathSync(paths.root);

/** The names of the folders in a project's `plugins/` that have an index.ts. Those that start with _ are left out. */
export const pluginNamesIn = (project: string): string[] =>
  isCheckout(project)
    ? []
    : globSync('[!_]*/index.ts', { cwd: join(project, 'plugins') })
        .map(dirname)
        .sort();

export const builtInPluginNames = (): string[] => JSON.parse(readFileSync(paths.builtInPluginNames, 'utf8'));

export function requireBuild(): void {
  if (!existsSync(paths.miniflareOptions)) throw new UserError('There is no build. In a checkout, run npm run build');
}
