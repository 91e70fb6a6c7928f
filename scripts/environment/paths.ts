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
  wrangler: join(root, 'node_modules/wrangler/bin/wrangler.js'),
};
