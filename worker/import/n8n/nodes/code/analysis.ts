import { type AnyNode, parse } from 'acorn';
import { analyse } from '../../../../workflow/template/expression.ts';
import { Unconvertible } from '../../source/unconvertible.ts';

/** What a Code node's source needs, and what it gives. */
export interface CodeFacts {
  /** The names that it uses and does not declare. */
  names: Set<string>;
  /** By node, whether it reads that node's whole output, the item that its own came from, or both. */
  nodes: Map<string, Set<'all' | 'item'>>;
  /** Every `return` gives exactly one new item. */
  givesOne: boolean;
  maySkip: boolean;
  usesFiles: boolean;
}

const MISSING =
  /^(require|fetch|setTimeout|setInterval|process|crypto|Duration|Interval|helpers|getWorkflowStaticData|getBinaryData|setBinaryData|Blob|FormData|XMLHttpRequest|DOMParser)$/;
const PROVIDED = /^\$(|input|json|binary|node|items|itemIndex|runIndex|workflow|execution|vars|env|now|today)$/;

const isSyntax = (value: unknown): value is AnyNode =>
  typeof value === 'object' && value !== null && 'type' in value && 'start' in value;

/** Each node of the tree, with those around it, the nearest first. */
function* walk(node: AnyNode, around: AnyNode[] = []): Generator<[AnyNode, AnyNode[]]> {
  yield [node, around];
  for (const child of Object.values(node).flat().filter(isSyntax)) yield* walk(child, [node, ...around]);
}

function keyOf(node: AnyNode | undefined): string | undefined {
  if (node?.type !== 'MemberExpression') return undefined;
  return node.computed ? textOf(node.property) : (node.property as { name: string }).name;
}

function textOf(node: AnyNode | undefined): string | undefined {
  if (node?.type === 'TemplateLiteral' && node.expressions.length === 0)
    return node.quasis[0]?.value.cooked ?? undefined;
  return node?.type === 'Literal' && typeof node.value === 'string' ? node.value : undefined;
}

const isNamed = (node: AnyNode, name: string) => node.type === 'Identifier' && node.name === name;

function parseCode(code: string) {
  const source = `(async function () {${code}\n})`;
  try {
    const [statement, extra] = parse(source, { ecmaVersion: 2024 }).body;
    if (extra || statement?.type !== 'ExpressionStatement' || statement.expression.type !== 'FunctionExpression')
      throw new SyntaxError('It closes a bracket that it did not open');
    return { syntax: statement.expression, source };
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    throw new Unconvertible(
      `Its code is not valid JavaScript: ${error.message.replace(/ \((\d+):\d+\)$/, ' on line $1')}`,
    );
  }
}

/** The node that `$('X')`, `$items('X')` or `$node['X']` names, and how it is read. */
function nodeRead(
  node: AnyNode,
  parent: AnyNode | undefined,
  names: Set<string>,
  source: string,
): [string, ('all' | 'item')[]] | undefined {
  const isCall = (name: string) =>
    node.type === 'CallExpression' && isNamed(node.callee, name) && names.has(name) && node.arguments.length > 0;
  const isByPosition = node.type === 'MemberExpression' && isNamed(node.object, '$node');
  if (!isCall('$') && !isCall('$items') && !isByPosition) return undefined;
  const name = node.type === 'CallExpression' ? textOf(node.arguments[0]) : keyOf(node);
  if (name === undefined) throw new Unconvertible("Its code works out a node's name as it runs");
  const key = keyOf(parent);
  if (key && /^(itemMatching|pairedItem|context|params|parameter|runIndex)$/.test(key))
    throw new Unconvertible(`Its code uses "${key}" of a node, which has no counterpart here`);
  if (!isCall('$')) return [name, ['all']];
  if (key) return [name, [key === 'item' ? 'item' : 'all']];
  return [name, /\.item\b/.test(source) ? ['all', 'item'] : ['all']];
}

function refuseMissing(node: AnyNode, [parent, outer]: AnyNode[], names: Set<string>): void {
  if (node.type !== 'MemberExpression') return;
  const key = keyOf(node) ?? '';
  if (node.object.type === 'ThisExpression' && /^(helpers|get[A-Z]\w+)$/.test(key))
    throw new Unconvertible(`Its code uses this.${key}, which has no counterpart here`);
  if (
    (isNamed(node.object, '$execution') && !/^(id|mode)$/.test(key)) ||
    (isNamed(node.object, '$input') && /^(params|context)$/.test(key))
  )
    throw new Unconvertible(`Its code uses "${key}" of n8n's run, which has no counterpart here`);
  if (isNamed(node.object, 'Intl') && !/^(Number|DateTime)Format$/.test(key))
    throw new Unconvertible(`Its code uses Intl.${key}, which the sandbox here lacks`);
  if (
    /^(formatToParts|resolvedOptions)$/.test(key) ||
    (isNamed(node.object, 'DateTime') && !/^(now|fromISO|fromMillis|fromJSDate|fromFormat)$/.test(key))
  )
    throw new Unconvertible(`Its code uses ${key}, which the sandbox here lacks`);
  const isTextOnly =
    (key === 'from' && parent?.type === 'CallExpression' && keyOf(outer) === 'toString') || key === 'byteLength';
  if (isNamed(node.object, 'Buffer') && names.has('Buffer') && !isTextOnly)
    throw new Unconvertible('Its code uses a Buffer for more than encoding text');
}

function isOneItem(value: AnyNode | null | undefined): boolean {
  if (value?.type === 'ArrayExpression')
    return value.elements.length === 1 && value.elements[0]?.type === 'ObjectExpression';
  return value?.type === 'ObjectExpression';
}

export function analyseCode(code: string): CodeFacts {
  const { syntax, source } = parseCode(code);
  const { globals, reads } = analyse(syntax, source);
  const names = new Set([...globals, ...reads.map(({ root }) => root)]);
  const missing = [...names].find((name) => MISSING.test(name) || (name.startsWith('$') && !PROVIDED.test(name)));
  if (missing) throw new Unconvertible(`Its code uses ${missing}, which the sandbox here lacks`);

  const nodes: CodeFacts['nodes'] = new Map();
  const returned: (AnyNode | null | undefined)[] = [];
  let usesFiles = names.has('$binary');
  for (const [node, around] of walk(syntax)) {
    refuseMissing(node, around, names);
    const [name, ways] = nodeRead(node, around[0], names, source) ?? [];
    if (name !== undefined) nodes.set(name, new Set([...(nodes.get(name) ?? []), ...(ways ?? [])]));
    if (node.type === 'ReturnStatement' && around.filter(({ type }) => type.includes('Function')).length === 1)
      returned.push(node.argument);
    usesFiles ||= isNamed(node, 'binary');
  }
  if (usesFiles && /base64|\.data\.data\b|\]\.data\b|\bdata\s*:\s*\{|Buffer/.test(code))
    throw new Unconvertible("Its code reads or writes a file's bytes, which the sandbox here cannot");
  return {
    names,
    nodes,
    usesFiles,
    givesOne: returned.length > 0 && returned.every(isOneItem) && !code.includes('pairedItem'),
    maySkip: returned.some(
      (value) =>
        !value ||
        (value.type === 'Literal' && value.value === null) ||
        value.type === 'ArrayExpression' ||
        value.type === 'ConditionalExpression',
    ),
  };
}
