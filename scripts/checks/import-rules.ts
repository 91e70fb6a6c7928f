import { importsOf } from './imports.ts';

interface Rule {
  /** The folders and files that it may import from, besides itself. */
  may: string[];
  /** When set, the only packages that it may import. */
  packages?: string[];
  /** What it may take types from, and nothing else. */
  typesFrom?: string[];
}

/** Rules for the folders in `parent`, given from the bottom up. Each may import from the layers below its own. */
function layers(parent: string, rows: string[][], base: Rule): Record<string, Rule> {
  const below = [...base.may];
  const rules: Record<string, Rule> = {};
  for (const row of rows) {
    const folders = row.map((name) => `${parent}${name}/`);
    for (const folder of folders) rules[folder] = { ...base, may: [...below] };
    below.push(...folders);
  }
  return rules;
}

const WORKFLOW = 'worker/workflow/';
/** Readers that plugins and the document share. */
const VALUES = 'plugins/_sdk/values/';
const PLUGINS = ['plugins/_sdk/', 'plugins/_models/', 'plugins/index.ts', 'plugins/project.ts'];
const CORE = [WORKFLOW, 'worker/store/', ...PLUGINS];
const TRANSLATORS = ['worker/export/', 'worker/import/', 'worker/assistant/', 'worker/share/'];
const BELOW_AUTH = [...CORE, 'worker/shapes/', 'worker/engine/', 'worker/triggers/', ...TRANSLATORS];

const ENGINE_LAYERS = [
  ['planner', 'outbound', 'memory', 'registry'],
  ['sandbox', 'journal', 'oauth'],
  ['client'],
  ['steps'],
  ['runner', 'gate'],
  ['dry-run'],
  ['object', 'upkeep'],
  ['key-value'],
];
const WEB_LAYERS = [
  ['api', 'ui', 'graph'],
  ['session'],
  ['draft'],
  ['data-view', 'connection-form'],
  ['fields'],
  ['canvas'],
  ['features'],
  ['pages'],
];
const WEB: Rule = { may: [WORKFLOW], typesFrom: ['worker/shapes/'] };
const WEB_RULES = layers('web/', WEB_LAYERS, WEB);

/** The first folder that holds a file is the one whose rule applies. A `*` makes a rule for each folder in its place. */
const RULES: Record<string, Rule> = {
  [`${WORKFLOW}requests/`]: { may: [WORKFLOW], packages: ['yaml', '@scalar/openapi-upgrader/2.0-to-3.0'] },
  [WORKFLOW]: { may: [VALUES], packages: ['zod', 'acorn'] },
  'worker/shapes/': { may: [WORKFLOW], typesFrom: ['plugins/_sdk/'], packages: ['zod'] },
  'worker/store/': { may: [WORKFLOW] },
  ...layers('worker/engine/', ENGINE_LAYERS, { may: CORE, typesFrom: ['worker/engine/'] }),
  'worker/triggers/': { may: [...CORE, 'worker/engine/'] },
  ...Object.fromEntries(TRANSLATORS.map((folder) => [folder, { may: [WORKFLOW, ...PLUGINS] }])),
  ...layers('worker/', [['auth'], ['operations'], ['mcp'], ['api']], { may: BELOW_AUTH }),
  // A new folder may import nothing until it is given its layer.
  'worker/engine/*/': { may: [] },
  'worker/*/': { may: [] },
  'worker/': { may: PLUGINS },
  [VALUES]: { may: [], packages: [] },
  'plugins/_sdk/': {
    may: [],
    packages: ['zod', '@eslint-community/regexpp', 'oauth4webapi', 'jose', 'fast-xml-parser'],
  },
  'plugins/*/': { may: ['plugins/_sdk/', 'plugins/_models/', 'plugins/_google/'] },
  'web/features/*/': WEB_RULES['web/features/'] as Rule,
  ...WEB_RULES,
  'web/*/': { may: [] },
  'web/': WEB,
};

function ruleFor(file: string): [folder: string, rule: Rule] | undefined {
  for (const [pattern, rule] of Object.entries(RULES)) {
    const folder = new RegExp(`^${pattern.replace('*', '[^/]+')}`).exec(file)?.[0];
    if (folder) return [folder, rule];
  }
  return undefined;
}

/** What is wrong with the imports of one file, whose path is given from the project's root. */
export function checkImports(file: string, source: string): string[] {
  const [folder, rule] = ruleFor(file) ?? [];
  if (!folder || !rule) return [];
  return importsOf(file, source).flatMap(({ specifier, target, isTypeOnly }) => {
    const allowed = [folder, ...rule.may, ...(isTypeOnly ? (rule.typesFrom ?? []) : [])];
    const isAllowed = target
      ? allowed.some((path) => target.startsWith(path))
      : (rule.packages?.includes(specifier) ?? true);
    return isAllowed ? [] : [`${file} may not import ${specifier}`];
  });
}
