import type { CodeFacts } from './analysis.ts';
import { BUFFER, dateTimeIn, INTL } from './libraries.ts';

// The lines around a Code node's own code, which give it n8n's names. Only those that it uses are written.

export interface AdapterOptions {
  isPerItem: boolean;
  /** The oldest node for single items, whose `item` is the JSON itself. */
  isBare: boolean;
  /** Items come and go with their files. */
  withFiles: boolean;
  /** Each new item says which item of the input it came from. */
  withLineage: boolean;
  givesOne: boolean;
  /** Set for code that uses Luxon. */
  zone?: string;
}

const NODES = `const $ = (name) => {
  const { all, item } = input.nodes[name];
  const items = () => {
    if (!all) throw new Error(\`The node "\${name}" has not run\`);
    return all.map(toItem);
  };
  return { all: items, first: () => items()[0], last: () => items().at(-1), item: item && toItem(item), isExecuted: Boolean(all) };
};`;

const WITH_FILES = `const mapFiles = (files, change) => files && Object.fromEntries(Object.entries(files).flatMap(([name, file]) => (file?.fileId ? [[name, change(file)]] : [])));
const toItem = ({ json, binary }) => ({
  json,
  binary: mapFiles(binary, (file) => ({ ...file, fileName: file.name, mimeType: file.type.split(';')[0], fileExtension: file.name.split('.').slice(1).at(-1) })),
});`;

const FILES_BACK =
  'binary: mapFiles(result.binary, ({ fileId, size, fileName, mimeType }) => ({ fileId, size, name: fileName, type: mimeType }))';

function namesFor({ names, nodes }: CodeFacts, { isPerItem, isBare, zone }: AdapterOptions): string[] {
  const lines: Record<string, string> = {
    item: isBare ? 'const item = items[0].json;' : 'const item = items[0];',
    $input: 'const $input = { all: () => items, first: () => items[0], last: () => items.at(-1), item: items[0] };',
    $json: 'const $json = items[0].json;',
    $binary: 'const $binary = items[0].binary;',
    $items: `const $items = (name) => (name ? $(name).all() : items);`,
    $node: `const $node = new Proxy({}, { get: (_, name) => $(name).all()[${isPerItem ? 'input.index' : '0'}] ?? $(name).first() });`,
    $itemIndex: `const $itemIndex = ${isPerItem ? 'input.index' : '0'};`,
    Buffer: BUFFER,
    Intl: INTL,
  };
  const given = ['$runIndex', '$workflow', '$execution', '$vars', '$env'].filter((name) => names.has(name));
  return [
    ...(nodes.size > 0 ? [NODES] : []),
    ...(zone ? [dateTimeIn(zone)] : []),
    ...Object.entries(lines).flatMap(([name, line]) =>
      names.has(name) && (name !== 'item' || isPerItem) ? line.replace('const item ', 'let item ') : [],
    ),
    ...(given.length > 0 ? [`const { ${given.join(', ')} } = input;`] : []),
  ];
}

function resultLines({ isBare, withFiles, withLineage, givesOne }: AdapterOptions): string[] {
  const json = isBare
    ? 'result'
    : `('json' in result${withFiles ? ' || result.binary' : ''} ? (result.json ?? {}) : result)`;
  const parts = [
    `json: ${json}`,
    ...(withFiles ? [FILES_BACK] : []),
    ...(withLineage ? ['from: sourceOf(result, index)'] : []),
  ];
  const lineage = `const sourceOf = (result, index) => {
  const named = [result.pairedItem].flat()[0];
  if (named !== undefined) return named.item ?? named;
  if (given.has(result)) return given.get(result);
  if (results.length === given.size) return index;
  return given.size === 1 || results.length === 1 ? 0 : -1;
};`;
  return [
    ...(withLineage ? [lineage] : []),
    `const output = results.map((result${withLineage ? ', index' : ''}) => ${parts.length > 1 ? `({ ${parts.join(', ')} })` : json});`,
    `return JSON.parse(JSON.stringify(output${givesOne ? '[0]' : ''}));`,
  ];
}

export function withAdapter(code: string, facts: CodeFacts, options: AdapterOptions): string {
  const { isPerItem, withFiles, withLineage } = options;
  return [
    '// These lines give the code below the names that it had in n8n.',
    withFiles ? WITH_FILES : 'const toItem = (json) => ({ json });',
    `let items = ${isPerItem ? '[toItem(input.item)]' : 'input.items.map(toItem)'};`,
    ...(withLineage ? ['const given = new Map(items.map((item, index) => [item, index]));'] : []),
    ...namesFor(facts, options),
    '',
    'const returned = await (async () => {',
    code,
    '})();',
    '',
    `if (typeof returned !== 'object') throw new Error('The code has to return an item, or a list of items');`,
    'const results = [returned ?? []].flat();',
    ...resultLines(options),
  ].join('\n');
}
