import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect } from 'vitest';

const MODULES = join(import.meta.dirname, '../../../node_modules');

/** `Answer<T>` is any part of a T, as JSON carries it. */
const PRELUDE = `type Answer<T> = T extends Date ? string : T extends object ? { [K in keyof T]?: Answer<T[K]> } : T;`;

const compilerOptions = { strict: true, noEmit: true, skipLibCheck: true, module: 'preserve', types: ['node'] };

/** What the compiler says of each `[type, value]`, given the `imports` that declare the types. Empty when all fit. */
export function typeErrors(imports, checks) {
  const lines = checks.map(([type, value]) => `(${JSON.stringify(value)}) satisfies ${type};`);
  // Under node_modules, so that the vendors' packages resolve.
  mkdirSync(join(MODULES, '.cache'), { recursive: true });
  const folder = mkdtempSync(join(MODULES, '.cache/vendor-types-'));
  try {
    writeFileSync(join(folder, 'checks.ts'), [imports, PRELUDE, ...lines].join('\n'));
    writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions, files: ['checks.ts'] }));
    const tsc = spawnSync(process.execPath, [join(MODULES, 'typescript/bin/tsc'), '-p', folder], { encoding: 'utf8' });
    return tsc.status === 0 ? '' : `tsc ended with ${tsc.status}\n${tsc.stdout}${tsc.stderr}`;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/**
 * Most SDKs pass on whatever they are given, and test files are not type-checked. `typed(type, value)` gives the
 * value back, and fails the test file at its end unless the value fits that type of the vendor's. For Node tests.
 */
export function vendorTypes(imports) {
  const checks = [];
  afterAll(() => expect(typeErrors(imports, checks)).toBe(''));
  return function typed(type, value) {
    checks.push([type, value]);
    return value;
  };
}
