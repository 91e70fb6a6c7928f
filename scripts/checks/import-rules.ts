import { posix } from 'node:path';

interface Rule {
  /** The folders and files that it may import from, besides itself. */
  may: string[];
  /** When set, the only packages that it may import. */
  packages?: string[];
  /** What it may take types from, and nothing else. */
  typesFrom?: string[];
}

const WORKFLOW = 'worker/workflow/';
const PLUGINS = ['plugins/_sdk/', 'plugins/index.ts'];
const CORE = [WORKFLOW, 'worker/store/', ...PLUGINS];
const TRANSLATORS = ['worker/export/', 'worker/import/', 'worker/assistant/', 'worker/share/'];
const BELOW_AUTH = [...CORE, 'worker/engine/', 'worker/triggers/', ...TRANSLATORS];

/** The first folder that holds a file is the one whose rule applies. */
const RULES: Record<string, Rule> = {
  [WORKFLOW]: { may: [], packages: ['zod', 'acorn'] },
  'worker/store/': { may: [WORKFLOW] },
  'worker/engine/': { may: CORE },
  'worker/triggers/': { may: [...CORE, 'worker/engine/'] },
  ...Object.fromEntries(TRANSLATORS.map((folder) => [folder, { may: [WORKFLOW, ...PLUGINS] }])),
  'worker/auth/': { may: BELOW_AUTH },
  'worker/api/': { may: [...BELOW_AUTH, 'worker/auth/', 'worker/mcp/'] },
  'worker/mcp/': { may: [...BELOW_AUTH, 'worker/auth/', 'worker/api/'] },
  'worker/': { may: PLUGINS },
  'plugins/_sdk/': { may: [], packages: ['zod'] },
  'web/': { may: [WORKFLOW], typesFrom: ['worker/api/'] },
};

function ruleFor(file: string): [folder: string, rule: Rule] | undefined {
  const pluginFolder = /^plugins\/[^_/][^/]*\//.exec(file)?.[0];
  if (pluginFolder) return [pluginFolder, { may: ['plugins/_sdk/'] }];
  return Object.entries(RULES).find(([folder]) => file.startsWith(folder));
}

const IMPORT = /^(?:import|export)\s+(type\s)?(?:[\w\s{},*$]*?\sfrom\s+)?'([^']+)'|\bimport\(\s*'([^']+)'/gm;

/** What is wrong with the imports of one file, whose path is given from the project's root. */
export function checkImports(file: string, source: string): string[] {
  const [folder, rule] = ruleFor(file) ?? [];
  if (!folder || !rule) return [];
  return [...source.matchAll(IMPORT)].flatMap(([, typeOnly, named, loaded]) => {
    const specifier = named ?? loaded ?? '';
    const target = posix.join(posix.dirname(file), specifier);
    // A file that is read as text is data, not a dependency.
    if (specifier.endsWith('?raw')) return [];
    const isAllowed =
      specifier.startsWith('.') && !target.startsWith('node_modules/')
        ? [folder, ...rule.may, ...(typeOnly ? (rule.typesFrom ?? []) : [])].some((allowed) =>
            target.startsWith(allowed),
          )
        : (rule.packages?.includes(specifier) ?? true);
    return isAllowed ? [] : [`${file} may not import ${specifier}`];
  });
}
