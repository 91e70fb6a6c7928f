import { join, posix } from 'node:path';
import { normalizePath, type Plugin } from 'vite';
import { z } from 'zod';
import { PROJECT_MODULE, paths, SDK_MODULE } from '../environment/paths.ts';

const SOURCE = normalizePath(join(paths.plugins, 'project.ts'));
const STAND_IN = 'runnel:project-plugins';
const NO_PLUGINS = 'export const projectPlugins = {}, projectSources = {}, projectPackages = {};\n';

const SDK_ENTRY = normalizePath(join(paths.plugins, 'project-sdk.js'));

/** The SDK, but with a `z` that lacks zod's translations. With them, every cold start would load a fifth more code. */
function sdkEntry(): string {
  const membersOf = (namespace: object, path: string) =>
    Object.keys(namespace)
      .filter((name) => !['locales', 'core', 'z', 'default'].includes(name))
      .map((name) => `${JSON.stringify(name)}: ${path}.${name}`)
      .join(', ');
  return `import { z as zod } from 'zod';
export * from './_sdk/index.ts';
export const z = { ${membersOf(z, 'zod')}, core: { ${membersOf(z.core, 'zod.core')} } };`;
}

/** Keeps plugins/project.ts out of the Worker's chunks, and gives the SDK a module that its replacement can import. */
export const replaceablePlugins: Plugin = {
  name: 'replaceable-plugins',
  apply: 'build',
  enforce: 'pre',
  applyToEnvironment: ({ name }) => name !== 'client',
  buildStart() {
    this.emitFile({ type: 'chunk', id: SDK_ENTRY, fileName: SDK_MODULE, preserveSignature: 'strict' });
    this.emitFile({ type: 'asset', fileName: PROJECT_MODULE, source: NO_PLUGINS });
  },
  resolveId: {
    filter: { id: /\/project(\.ts|-sdk\.js)$/ },
    handler(specifier, importer = '') {
      if (specifier === SDK_ENTRY) return SDK_ENTRY;
      return normalizePath(join(importer, '..', specifier)) === SOURCE ? { id: STAND_IN, external: true } : null;
    },
  },
  load: { filter: { id: /\/project-sdk\.js$/ }, handler: sdkEntry },
  renderChunk(code, { fileName, imports }) {
    if (!imports.includes(STAND_IN)) return null;
    const path = posix.relative(posix.dirname(fileName), PROJECT_MODULE);
    // No line moves, so the source map holds.
    return { code: code.replaceAll(STAND_IN, path.startsWith('.') ? path : `./${path}`), map: null };
  },
};
