import { globSync, readFileSync } from 'node:fs';
import { join, posix, sep } from 'node:path';
import { SDK_MODULE } from '../environment/paths.ts';
import { type Bundle, SDK_SPECIFIER } from './bundle.ts';
import { readManifest } from './folder.ts';

/** The plugins' source as it would stand in a checkout, which is where code export expects it. */
function sourcesOf(project: string): Record<string, string> {
  const files = globSync('plugins/*/**/*.ts', { cwd: project, exclude: ['**/*.test.ts', '**/node_modules/**'] });
  const entries = files.map((file) => {
    const path = file.replaceAll(sep, '/');
    const sdk = posix.relative(posix.dirname(path), 'plugins/_sdk/index.ts');
    const text = readFileSync(join(project, file), 'utf8').replace(/^\ufeff/, '');
    return [path, text.replace(/(?<=\bfrom )(['"])runnel\/plugin\1/g, `'${sdk}'`)];
  });
  return Object.fromEntries(entries);
}

const loaderOf = ({ code }: Bundle) => `() => run((module, exports, require) => {\n${code}\n})`;

/** The module that takes the place of plugins/project.ts in the built Worker. */
export function workerModule(project: string, bundles: Map<string, Bundle>): string {
  const externals = new Set([...bundles.values()].flatMap((bundle) => bundle.externals));
  const imported = [...externals].filter((specifier) => !specifier.startsWith('node:'));
  const pathOf = (specifier: string) => (specifier === SDK_SPECIFIER ? `./${SDK_MODULE}` : specifier);
  const { dependencies, devDependencies } = readManifest(project);
  const json = JSON.stringify;
  return [
    ...imported.map((specifier, index) => `import * as import${index} from ${json(pathOf(specifier))};`),
    `const imported = { ${imported.map((specifier, index) => `${json(specifier)}: import${index}`).join(', ')} };`,
    'function run(script) {',
    '  const module = { exports: {} };',
    '  script(module, module.exports, (specifier) => imported[specifier] ?? process.getBuiltinModule(specifier));',
    '  return module.exports.default;',
    '}',
    'export const projectPlugins = {',
    ...[...bundles].map(([name, bundle]) => `${json(name)}: ${loaderOf(bundle)},`),
    '};',
    `export const projectSources = ${json(sourcesOf(project))};`,
    `export const projectPackages = ${json({ ...devDependencies, ...dependencies })};`,
  ].join('\n');
}
