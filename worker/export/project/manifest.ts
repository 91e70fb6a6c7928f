import { z } from 'zod';
import { projectPackages } from '../../../plugins/project.ts';
import { readSource } from '../sources/library.ts';
import type { Target } from '../targets/target.ts';

const versionsSchema = z.record(z.string(), z.string());
const manifestSchema = z.object({ dependencies: versionsSchema, devDependencies: versionsSchema });

const asFile = (value: unknown) => `${JSON.stringify(value, null, 2)}\n`;

/** Each package at the version that this project uses. */
export function packageJson(name: string, target: Target, packages: Set<string>): string {
  const own = manifestSchema.parse(JSON.parse(readSource('package.json')));
  const versions = { ...own.devDependencies, ...own.dependencies, ...projectPackages };
  const pinned = (names: Iterable<string>) => {
    const entries = [...names].sort().map((item) => {
      if (!versions[item]) throw new Error(`An export needs the package ${item}, which is not in package.json`);
      return [item, versions[item]];
    });
    return Object.fromEntries(entries);
  };
  const types = [...packages].map((item) => `@types/${item}`).filter((item) => item in versions);
  return asFile({
    name,
    private: true,
    type: 'module',
    engines: { node: '>=24' },
    scripts: { ...target.scripts, check: 'tsc' },
    dependencies: pinned(packages),
    devDependencies: pinned(['@types/node', 'typescript', ...types, ...target.devDependencies]),
  });
}

export function tsconfigJson({ types }: Target): string {
  const compilerOptions = {
    target: 'es2024',
    lib: ['esnext'],
    types,
    module: 'preserve',
    moduleResolution: 'bundler',
    allowImportingTsExtensions: true,
    allowJs: true,
    verbatimModuleSyntax: true,
    erasableSyntaxOnly: true,
    noEmit: true,
    strict: true,
    skipLibCheck: true,
  };
  return asFile({ compilerOptions, include: ['main.ts', 'authorize.ts', 'workflows'] });
}
