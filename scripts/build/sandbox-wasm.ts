import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { paths } from '../environment/paths.ts';
import { meterWasm } from './meter-wasm.ts';

function ensureMetered(): string {
  const original = readFileSync(createRequire(import.meta.url).resolve('@jitl/quickjs-wasmfile-release-sync/wasm'));
  const version = createHash('sha256')
    .update(original)
    .update(readFileSync(join(paths.root, 'scripts/build/meter-wasm.ts')))
    .digest('hex');
  const file = join(paths.root, 'node_modules/.cache/runnel', version.slice(0, 16), 'quickjs.wasm');
  if (!existsSync(file)) {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(`${file}.${process.pid}`, meterWasm(original));
    renameSync(`${file}.${process.pid}`, file);
  }
  return file;
}

/** For Vite: where the sandbox finds QuickJS with a fuel gauge built in. */
export const sandboxAlias = { 'metered-quickjs.wasm': ensureMetered() };
