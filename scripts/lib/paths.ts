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
  defaultData: join(root, '.runnel'),
};
