import { join, posix } from 'node:path';
import { normalizePath, type Plugin } from 'vite';
import { PROJECT_MODULE, paths, SDK_MODULE } from '../environment/paths.ts';

const SOURCE = normalizePath(join(paths.plugins, 'project.ts'));
const STAND_IN = 'runnel:project-plugins';
const NO_PLUGINS = 'export const projectPlugins = {}, projectSources = {}, projectPackages = {};\n';

/** Keeps plugins/project.ts out of the Worker's chunks, and gives the SDK a module that its replacement can import. */
export const replaceablePlugins: Plugin = {
  name: 'replaceable-plugins',
  apply: 'build',
  enforce: 'pre',
  applyToEnvironment: ({ name }) => name !== 'client',
  buildStart() {
    const id = join(paths.plugins, '_sdk/index.ts');
    this.emitFile({ type: 'chunk', id, fileName: SDK_MODULE, preserveSignature: 'strict' });
    this.emitFile({ type: 'asset', fileName: PROJECT_MODULE, source: NO_PLUGINS });
  },
  resolveId: {
    filter: { id: /\/project\.ts$/ },
    handler: (specifier, importer = '') =>
      normalizePath(join(importer, '..', specifier)) === SOURCE ? { id: STAND_IN, external: true } : null,
  },
  renderChunk(code, { fileName, imports }) {
    if (!imports.includes(STAND_IN)) return null;
    const path = posix.relative(posix.dirname(fileName), PROJECT_MODULE);
    // No line moves, so the source map holds.
    return { code: code.replaceAll(STAND_IN, path.startsWith('.') ? path : `./${path}`), map: null };
  },
};
