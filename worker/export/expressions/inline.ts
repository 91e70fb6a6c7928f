import type * as Syntax from 'acorn';
import { access, enclose, property, quote, templateLiteral } from '../syntax/text.ts';
import { type Kind, kindOf, type Typed, typeOfKey } from './typing.ts';

// Rewrites an expression as TypeScript over the workflow's own variables. It takes only what changes no data,
// gives the same on a replay, and is sure to compile. Anything else throws `NotInline`, and becomes a function.

export class NotInline extends Error {}

export interface Variable extends Typed {
  code: string;
  /** How many keys it stands for as well: one for `steps.<id>`. */
  takesKeys?: number;
}

export interface InlineScope {
  /** The variable for a root such as `trigger`, given the first two keys that are read of it. */
  variableFor(root: string, keys: (string | undefined)[]): Variable | undefined;
  isNameTaken(name: string): boolean;
  /** Says true once for each value. TypeScript narrows a compared value, and may refuse a second comparison. */
  isFirstComparison(code: string): boolean;
}

export interface Printed {
  code: string;
  kind: Kind;
  /** It can stand before a dot without brackets. */
  isTight?: boolean;
  isPath?: boolean;
  mayBeNaN?: boolean;
}

type Node = Syntax.AnyNode;
type Link = Syntax.MemberExpression | Syntax.CallExpression;

const PURE_METHODS = new Set(
  `at concat endsWith every filter find findIndex findLast flat flatMap includes indexOf join map padEnd padStart
  reduce replace replaceAll slice some split startsWith substring toFixed toLowerCase toReversed toSorted toString
  toUpperCase trim`.split(/\s+/),
);

/** Each takes one argument. */
const PURE_FUNCTIONS = new Map<string, Kind>([
  ...['String', 'encodeURIComponent', 'JSON.stringify'].map((name) => [name, 'string'] as const),
  ...['Number', 'Math.abs', 'Math.ceil', 'Math.floor', 'Math.round'].map((name) => [name, 'number'] as const),
  ['Boolean', 'boolean'],
  ['Object.keys', 'other'],
]);

const unwrap = (node: Node): Node =>
  node.type === 'ParenthesizedExpression' || node.type === 'ChainExpression' ? unwrap(node.expression) : node;

function keyOf(link: Link | undefined): string | undefined {
  if (link?.type !== 'MemberExpression') return undefined;
  const { property: key, computed } = link;
  if (!computed) return key.type === 'Identifier' ? key.name : undefined;
  return key.type === 'Literal' && ['string', 'number'].includes(typeof key.value) ? String(key.value) : undefined;
}

function isReference(node: Node): boolean {
  const bare = unwrap(node);
  if (bare.type === 'LogicalExpression') return isReference(bare.right);
  return bare.type === 'Identifier' ? bare.name !== 'undefined' : /^(Member|Call)Expression$/.test(bare.type);
}

/** TypeScript refuses to test what its syntax alone shows to be always true or always false. */
function canBeTested(node: Node): boolean {
  const bare = unwrap(node);
  if (bare.type === 'LogicalExpression') return canBeTested(bare.left) && canBeTested(bare.right);
  if (bare.type === 'Literal') return typeof bare.value === 'boolean';
  return isReference(bare) || bare.type === 'BinaryExpression' || bare.type === 'UnaryExpression';
}

function unite(a: Printed, b: Printed): Pick<Printed, 'kind' | 'mayBeNaN'> {
  const mixed = a.kind === 'json' || b.kind === 'json' ? 'json' : 'other';
  return { kind: a.kind === b.kind ? a.kind : mixed, mayBeNaN: a.mayBeNaN || b.mayBeNaN };
}

export class InlinePrinter {
  /** Whether the code uses the type `Json`. */
  namesJson = false;
  readonly #around: InlineScope;
  readonly #parameters = new Set<string>();
  #callbacks = 0;
  #computesNumbers = false;

  constructor(around: InlineScope) {
    this.#around = around;
  }

  value(node: Node): Printed {
    return this.#asResult(this.#print(unwrap(node)));
  }

  test(node: Node): Printed {
    return this.#asResult(this.#test(unwrap(node)));
  }

  /** An object or a list may hold any number that was worked out on the way. */
  #asResult(printed: Printed): Printed {
    const mayHold = this.#computesNumbers && (printed.kind === 'json' || printed.kind === 'other');
    return mayHold ? { ...printed, mayBeNaN: true } : printed;
  }

  #json(): string {
    this.namesJson = true;
    return 'Json';
  }

  /** Casts a value unless it is of one of these kinds. */
  #loosen(value: Printed, ...allowed: Kind[]): Printed {
    if (value.kind === 'json' || allowed.includes(value.kind)) return value;
    const code = `(${value.isTight ? value.code : `(${value.code})`} as ${this.#json()})`;
    return { code, kind: 'json', isTight: true, mayBeNaN: value.mayBeNaN };
  }

  /** An object that is tested is cast, or TypeScript would take it for `never` where the test fails. */
  #test(node: Node): Printed {
    if (!canBeTested(node)) throw new NotInline();
    return this.#loosen(this.#print(node, true), 'string', 'number', 'boolean');
  }

  #print(node: Node, isTested = false): Printed {
    const printed = this.#printByType(node, isTested);
    if (printed.mayBeNaN) this.#computesNumbers = true;
    return printed;
  }

  #printByType(node: Node, isTested: boolean): Printed {
    switch (node.type) {
      case 'ParenthesizedExpression': {
        const inner = this.#print(node.expression, isTested);
        return { ...inner, code: `(${inner.code})`, isTight: true, isPath: false };
      }
      case 'ChainExpression':
        return this.#print(node.expression);
      case 'Identifier':
      case 'MemberExpression':
      case 'CallExpression':
        return this.#chain(node);
      case 'Literal':
        return this.#literal(node);
      case 'TemplateLiteral': {
        const strings = node.quasis.map(({ value }) => value.cooked ?? '');
        const values = node.expressions.map((value) => this.#print(value).code);
        return { code: templateLiteral(strings, values), kind: 'string', isTight: true };
      }
      case 'ArrayExpression': {
        const items = node.elements.map((item) => this.#item(item));
        return { code: enclose('[', items, ']'), kind: 'other', isTight: true };
      }
      case 'ObjectExpression':
        return this.#object(node);
      case 'UnaryExpression':
        return this.#unary(node);
      case 'BinaryExpression':
        return this.#binary(node);
      case 'LogicalExpression':
        return this.#logical(node, isTested);
      case 'ConditionalExpression': {
        const [yes, no] = [this.#print(node.consequent), this.#print(node.alternate)];
        return { code: `${this.#test(node.test).code} ? ${yes.code} : ${no.code}`, ...unite(yes, no) };
      }
      default:
        throw new NotInline();
    }
  }

  #literal({ value, regex }: Syntax.Literal): Printed {
    if (typeof value === 'string') return { code: quote(value), kind: 'string', isTight: true };
    if (typeof value === 'number' && Number.isFinite(value)) return { code: String(value), kind: 'number' };
    if (typeof value === 'boolean') return { code: String(value), kind: 'boolean', isTight: true };
    if (value === null && !regex) return { code: 'null', kind: 'other', isTight: true };
    throw new NotInline();
  }

  #item(node: Node | null): string {
    if (!node) throw new NotInline();
    return node.type === 'SpreadElement'
      ? `...${this.#loosen(this.#test(node.argument)).code}`
      : this.#print(node).code;
  }

  #object({ properties }: Syntax.ObjectExpression): Printed {
    const keys = new Set(['__proto__']);
    const members = properties.map((member) => {
      if (member.type === 'SpreadElement') return this.#item(member);
      const { key, computed, value } = member;
      const name = key.type === 'Identifier' ? key.name : key.type === 'Literal' && String(key.value);
      if (computed || name === false || keys.has(name)) throw new NotInline();
      keys.add(name);
      return property(name, this.#print(value).code);
    });
    return { code: enclose('{', members, '}'), kind: 'other', isTight: true };
  }

  #unary({ operator, argument }: Syntax.UnaryExpression): Printed {
    if (operator === '!') return { code: `!${this.#test(argument).code}`, kind: 'boolean' };
    if (operator !== '-' || argument.type === 'UnaryExpression') throw new NotInline();
    const { code } = this.#loosen(this.#print(argument), 'number');
    return { code: `-${code}`, kind: 'number', mayBeNaN: argument.type !== 'Literal' };
  }

  #binary(node: Syntax.BinaryExpression): Printed {
    const { operator } = node;
    if ([node.left, node.right].some((side) => /^(Array|Object)Expression$/.test(unwrap(side).type)))
      throw new NotInline();
    const [left, right] = [this.#print(node.left), this.#print(node.right)];
    const join = (...allowed: Kind[]) =>
      `${this.#loosen(left, ...allowed).code} ${operator} ${this.#loosen(right, ...allowed).code}`;

    if (/^[!=]==?$/.test(operator)) {
      const isAlike = left.isPath && left.kind === right.kind && (left.kind === 'string' || left.kind === 'number');
      const compiles = right.kind === 'json' || (isAlike && this.#around.isFirstComparison(left.code));
      return { code: `${(compiles ? left : this.#loosen(left)).code} ${operator} ${right.code}`, kind: 'boolean' };
    }
    const kinds = [left.kind, right.kind];
    if (/^[<>]=?$/.test(operator))
      return { code: join(kinds.includes('number') ? 'number' : 'string'), kind: 'boolean' };
    if (/^[-*/%]$/.test(operator)) return { code: join('number'), kind: 'number', mayBeNaN: true };
    if (operator !== '+') throw new NotInline();
    const code = join('number', 'string');
    if (kinds.includes('string')) return { code, kind: 'string' };
    return { code, kind: kinds.every((kind) => kind === 'number') ? 'number' : 'json', mayBeNaN: true };
  }

  #logical(node: Syntax.LogicalExpression, isTested: boolean): Printed {
    const isFallback = node.operator === '??';
    if (isFallback && !isReference(node.left)) throw new NotInline();
    const left = isFallback && !isTested ? this.#print(node.left) : this.#test(node.left);
    const right = isTested ? this.#test(node.right) : this.#print(node.right);
    return { code: `${left.code} ${node.operator} ${right.code}`, ...unite(left, right) };
  }

  /** A value with all the keys that are read of it and the methods that are called on it. */
  #chain(node: Node): Printed {
    const links: Link[] = [];
    let base = node;
    while (base.type === 'MemberExpression' || base.type === 'CallExpression') {
      links.unshift(base);
      base = base.type === 'MemberExpression' ? base.object : base.callee;
    }
    if (base.type !== 'Identifier') return this.#untyped(this.#print(base), links);
    if (this.#parameters.has(base.name)) return this.#untyped({ code: base.name, kind: 'json' }, links);
    if (base.name === 'undefined' && links.length === 0) return { code: 'undefined', kind: 'other', isTight: true };

    const variable = this.#around.variableFor(base.name, links.slice(0, 2).map(keyOf));
    if (!variable) return this.#pureFunction(base.name, links);
    const rest = links.slice(variable.takesKeys);
    if (variable.code.startsWith('await ') && (rest.length > 0 || this.#callbacks > 0)) throw new NotInline();
    const whole: Printed = { code: variable.code, kind: kindOf(variable.schema), isTight: true };
    return this.#typed(variable, rest) ?? this.#untyped(whole, rest);
  }

  #typed(variable: Variable, links: Link[]): Printed | undefined {
    // If the step did not run, reading a key fails here as it does in the engine.
    const isAsserted = variable.mayBeMissing && links[0] && !links[0].optional && kindOf(variable.schema) !== 'json';
    let code = isAsserted ? `${variable.code}!` : variable.code;
    let type: Typed | undefined = isAsserted ? { schema: variable.schema } : variable;
    for (const [index, link] of links.entries()) {
      if (kindOf(type.schema) === 'json') return this.#untyped({ code, kind: 'json' }, links.slice(index));
      const key = keyOf(link);
      type = key === undefined ? undefined : typeOfKey(type, key, link.optional);
      if (key === undefined || !type) return undefined;
      code += access(key, link.optional);
    }
    const kind = kindOf(type.schema);
    const mayBeMissing = type.mayBeMissing || links.some(({ optional }) => optional);
    return { code, kind: mayBeMissing && kind !== 'json' ? 'other' : kind, isTight: true, isPath: true };
  }

  #untyped(base: Printed, links: Link[]): Printed {
    let { code } = this.#loosen(base);
    for (const [index, link] of links.entries()) {
      const mark = link.optional ? '?.' : '';
      const key = keyOf(link);
      if (link.type === 'CallExpression') {
        if (!PURE_METHODS.has(keyOf(links[index - 1]) ?? '')) throw new NotInline();
        code += `${mark}(${link.arguments.map((argument) => this.#argument(argument)).join(', ')})`;
      } else if (key !== undefined) {
        code += access(key, link.optional);
      } else {
        code += `${mark}[${this.#loosen(this.#print(link.property), 'string', 'number').code}]`;
      }
    }
    return { code, kind: 'json', isTight: true, mayBeNaN: keyOf(links.at(-2)) === 'reduce' };
  }

  #pureFunction(global: string, links: Link[]): Printed {
    const member = keyOf(links[0]);
    const name = member === undefined ? global : `${global}.${member}`;
    const [call, ...rest] = links.slice(member === undefined ? 0 : 1);
    const kind = PURE_FUNCTIONS.get(name);
    const [argument, extra] = call?.type === 'CallExpression' ? call.arguments : [];
    if (!kind || !argument || extra) throw new NotInline();
    const value = this.#print(argument);
    const isChecked = name.startsWith('Math.') || name === 'encodeURIComponent' || name === 'Object.keys';
    const { code } = isChecked ? this.#loosen(value, name === 'encodeURIComponent' ? 'string' : 'number') : value;
    const result: Printed = { code: `${name}(${code})`, kind, isTight: true, mayBeNaN: kind === 'number' };
    return rest.length === 0 ? result : this.#untyped(result, rest);
  }

  #argument(node: Node): string {
    if (node.type !== 'ArrowFunctionExpression') return this.#item(node);
    const names = node.params.map((parameter) => (parameter.type === 'Identifier' ? parameter.name : ''));
    const isFree = (name: string) =>
      /^[A-Za-z]\w*$/.test(name) && !this.#around.isNameTaken(name) && !this.#parameters.has(name);
    if (node.async || !names.every(isFree)) throw new NotInline();
    for (const name of names) this.#parameters.add(name);
    this.#callbacks++;
    const { code } = this.#print(node.body);
    this.#callbacks--;
    for (const name of names) this.#parameters.delete(name);
    return `(${names.map((name) => `${name}: ${this.#json()}`).join(', ')}) => ${code}`;
  }
}
