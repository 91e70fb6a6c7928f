import type { AnyNode, Expression as Syntax } from 'acorn';

/** The names that a run puts in scope. */
export const ROOTS = ['trigger', 'steps', 'loop', 'vars', 'run', 'tool'] as const;
/** In scope only where a template is evaluated for each item of a list. */
export const ITEM_ROOTS = ['item', 'index'] as const;
export type Root = (typeof ROOTS)[number] | (typeof ITEM_ROOTS)[number];

export interface PathKey {
  /** A literal key, or another path whose value is the key, as in `items[loop.index]`. */
  key: string | Path;
  /** Added to a key that is a path, as in `items[loop.index + 1]`. */
  offset?: number;
  /** Written with `?.` */
  optional: boolean;
}

export interface Path {
  root: Root;
  keys: PathKey[];
  /** Where it stands in the expression's source. */
  start: number;
  end: number;
}

export interface Expression {
  /** JavaScript, without the braces. */
  source: string;
  /** Set when the whole expression is one plain path, which needs no sandbox. */
  path?: Path;
  /** The longest plain paths that it reads. Nothing else of the run is visible to it. */
  reads: Path[];
  /** The other names that it uses and does not declare. */
  globals: string[];
}

export const isItemRoot = (name: string) => (ITEM_ROOTS as readonly string[]).includes(name);
const isRoot = (name: string): name is Root => (ROOTS as readonly string[]).includes(name) || isItemRoot(name);

function isSyntax(value: unknown): value is AnyNode {
  return typeof value === 'object' && value !== null && 'type' in value && 'start' in value;
}

function toPath(node: AnyNode, declared: ReadonlySet<string>): Path | undefined {
  if (node.type === 'ChainExpression') return toPath(node.expression, declared);
  if (node.type === 'Identifier') {
    if (!isRoot(node.name) || declared.has(node.name)) return undefined;
    return { root: node.name, keys: [], start: node.start, end: node.end };
  }
  if (node.type !== 'MemberExpression') return undefined;
  const parent = toPath(node.object, declared);
  if (!parent) return undefined;

  const { property, computed, optional } = node;
  const key = computed ? toKey(property, declared) : property.type === 'Identifier' && { key: property.name };
  return key ? { ...parent, keys: [...parent.keys, { ...key, optional }], end: node.end } : undefined;
}

function toKey(node: AnyNode, declared: ReadonlySet<string>): Omit<PathKey, 'optional'> | undefined {
  if (node.type === 'Literal') return node.regex ? undefined : { key: String(node.value) };
  if (node.type !== 'BinaryExpression') {
    const key = toPath(node, declared);
    return key && { key };
  }
  const { left, operator, right } = node;
  const key = toPath(left, declared);
  if (!key || right.type !== 'Literal' || typeof right.value !== 'number' || (operator !== '+' && operator !== '-'))
    return undefined;
  return { key, offset: operator === '+' ? right.value : -right.value };
}

/** The child nodes that can use a name. Property names and labels cannot. */
function childrenOf(node: AnyNode): AnyNode[] {
  const isComputed = 'computed' in node && node.computed;
  return Object.entries(node)
    .filter(
      ([field]) => field !== 'label' && field !== 'meta' && (isComputed || (field !== 'key' && field !== 'property')),
    )
    .flatMap(([, value]: [string, unknown]) => (Array.isArray(value) ? value : [value]))
    .filter(isSyntax);
}

function namesBoundBy(pattern: AnyNode | null | undefined): string[] {
  if (!pattern) return [];
  if (pattern.type === 'Identifier') return [pattern.name];
  if (pattern.type === 'AssignmentPattern') return namesBoundBy(pattern.left);
  if (pattern.type === 'Property') return namesBoundBy(pattern.value);
  return childrenOf(pattern).flatMap(namesBoundBy);
}

/** The names that a node declares for its own subtree. Hoisted `var`s count only in their block, which errs towards reading more. */
function namesDeclaredBy(node: AnyNode): string[] {
  if ('params' in node) return [...node.params, node.id].flatMap(namesBoundBy);
  if (node.type === 'CatchClause') return namesBoundBy(node.param);
  return childrenOf(node).flatMap((child) => {
    if (child.type === 'VariableDeclaration') return child.declarations.flatMap(({ id }) => namesBoundBy(id));
    return child.type === 'FunctionDeclaration' || child.type === 'ClassDeclaration' ? namesBoundBy(child.id) : [];
  });
}

/** A path and the paths that are its keys. */
export function withKeyPaths(path: Path): Path[] {
  return [path, ...path.keys.flatMap(({ key }) => (typeof key === 'string' ? [] : withKeyPaths(key)))];
}

/** Finds what an expression reads. Positions in `syntax` count from the start of `source`. */
export function analyse(syntax: Syntax, source: string): Expression {
  const reads: Path[] = [];
  const globals = new Set<string>();

  function visit(node: AnyNode, outer: ReadonlySet<string>): void {
    const path = toPath(node, outer);
    if (path) {
      reads.push(...withKeyPaths(path));
    } else if (node.type === 'Identifier') {
      if (!outer.has(node.name)) globals.add(node.name);
    } else {
      const own = namesDeclaredBy(node);
      const declared = own.length > 0 ? new Set([...outer, ...own]) : outer;
      for (const child of childrenOf(node)) visit(child, declared);
    }
  }

  visit(syntax, new Set());
  return { source, path: toPath(syntax, new Set()), reads, globals: [...globals] };
}

/** The key after a path's root, when it is written out: the id in `steps.<id>`. */
export function firstKey(path: Path): string | undefined {
  const key = path.keys[0]?.key;
  return typeof key === 'string' ? key : undefined;
}
