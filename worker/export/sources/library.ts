import { posix } from 'node:path';
import { projectPlugins, projectSources } from '../../../plugins/project.ts';
import { type Statement, splitStatements } from './declarations.ts';

// The project's own source, as text. It is in the bundle only through this module, which loads with the first export.
const texts = import.meta.glob<string>(
  [
    '../runtime/**/*.ts',
    '../../../plugins/*/**/*.ts',
    '../../workflow/**/*.ts',
    '../../engine/sandbox/{helpers,date-format,value-helpers}.ts',
    '../../../package.json',
    '!../../../**/*.test.ts',
    '!../../../**/testing/**',
  ],
  { query: '?raw', import: 'default', eager: true },
);

/** By path from the repository's root. */
const sources = new Map(
  Object.entries(texts)
    .map(([path, text]) => [posix.join('worker/export/sources', path), text] as const)
    .filter(([path]) => !Object.keys(projectPlugins).some((folder) => path.startsWith(`plugins/${folder}/`)))
    .concat(Object.entries(projectSources))
    .map(([path, text]) => [path, text.replaceAll('\r\n', '\n')]),
);
const split = new Map<string, Statement[]>();

export function readSource(path: string): string {
  const text = sources.get(path);
  if (text === undefined) throw new Error(`An export needs ${path}, which is not among the sources that it can ship`);
  return text;
}

export function statementsOf(path: string): Statement[] {
  const statements = split.get(path) ?? splitStatements(readSource(path));
  split.set(path, statements);
  return statements;
}

function findDefinition(plugin: string, opening: RegExp, line: string): { path: string; name: string } | undefined {
  for (const path of sources.keys()) {
    if (!path.startsWith(`plugins/${plugin}/`)) continue;
    for (const { text } of statementsOf(path)) {
      const name = opening.exec(text)?.[1];
      if (name && text.includes(`\n  ${line},`)) return { path, name };
    }
  }
  return undefined;
}

/** The exported constant that defines an action. Undefined when the plugin defines it some other way. */
export const findAction = (plugin: string, slug: string) =>
  findDefinition(plugin, /^export const ([\w$]+) = defineAction\(/m, `slug: '${slug}'`);

export const findConnectionType = (plugin: string, type: string) =>
  findDefinition(plugin, /^export const ([\w$]+) = define\w*Connection\(/m, `type: '${type}'`);
