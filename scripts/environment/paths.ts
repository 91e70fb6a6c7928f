import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';

const root = resolve(import.meta.dirname, '../..');

export const paths = {
  root,
  web: join(root, 'web'),
  plugins: join(root, 'plugins'),
  migrations: join(root, 'migrations'),
  wranglerConfig: join(root, 'wrangler.jsonc'),
  dist: join(root, 'dist'),
  builtWorker: join(root, 'dist/runnel'),
  builtConfig: join(root, 'dist/runnel/wrangler.json'),
  builtEditor: join(root, 'dist/client'),
  miniflareOptions: join(root, 'dist/miniflare.json'),
  builtInPluginNames: join(root, 'dist/plugins.json'),
};

/** npm may have installed wrangler beside the package, and not inside it. */
export const wranglerScript = () =>
  join(createRequire(import.meta.url).resolve('wrangler/package.json'), '../bin/wrangler.js');

/** Modules of the built Worker: the one that a project's plugins replace, and the SDK that it imports. */
export const PROJECT_MODULE = 'project-plugins.js';
export const SDK_MODULE = 'plugin-sdk.js';
