import type { AnyNode, CallExpression, MemberExpression, ObjectExpression } from 'acorn';
import { analyse, ITEM_ROOTS, ROOTS } from '../../../workflow/template/expression.ts';
import { HELPERS, KNOWN_GLOBALS } from '../../../workflow/template/globals.ts';
import { Unconvertible } from '../source/unconvertible.ts';
import {
  Code,
  type Facts,
  isFields,
  isLacking,
  js,
  member,
  print,
  printTight,
  typed,
  typeOf,
  type Value,
  variable,
} from '../syntax/code.ts';
import { ADDED_METHODS, isStandardMethod } from './methods.ts';
import { lookUpName } from './names.ts';
import type { ExpressionScope } from './scope.ts';
import { Builtin, type Term, toValue } from './term.ts';
import { TIME_METHODS, timeTerm, toDateTime } from './times.ts';

/** The names that rewritten code uses, which an author's own variable would hide. */
const OUR_NAMES = new Set<string>([
  ...ROOTS,
  ...ITEM_ROOTS,
  ...Object.keys(HELPERS),
  'tool',
  'one',
  'other',
  'key',
  'at',
  'all',
]);
const COMPARISONS = /^([<>]=?|[!=]==?|in|instanceof)$/;
const ON_NUMBERS = /^([<>]=?|[-*/%])$/;
/** Where any expression may stand without brackets. */
const LOOSE_PLACES =
  /^(ParenthesizedExpression|TemplateLiteral|ArrayExpression|Property|SpreadElement|ReturnStatement|VariableDeclarator|IfStatement)$/;

const isSyntax = (value: unknown): value is AnyNode =>
  typeof value === 'object' && value !== null && 'start' in value && 'type' in value;

function childrenOf(node: AnyNode): AnyNode[] {
  const children = Object.values(node).flat().filter(isSyntax);
  return children.sort((a, b) => a.start - b.start);
}

function factsOf(node: AnyNode): Facts {
  if (node.type === 'TemplateLiteral') return { type: 'string', isPresent: true };
  if (node.type === 'ArrayExpression') return { type: 'array', isPresent: true };
  if (node.type === 'UnaryExpression' && node.operator === '!') return { type: 'boolean', isPresent: true };
  if (node.type === 'BinaryExpression' && COMPARISONS.test(node.operator)) return { type: 'boolean', isPresent: true };
  return { isPresent: /^(NewExpression|BinaryExpression|Literal|\w*Function\w*)$/.test(node.type) };
}

/** Rewrites one of n8n's expressions. All that is plain JavaScript keeps its text. */
class Rewriter {
  readonly #source: string;
  readonly #scope: ExpressionScope;
  /** The names that the expression uses and does not declare. */
  readonly #free: ReadonlySet<string>;

  constructor(source: string, free: ReadonlySet<string>, scope: ExpressionScope) {
    this.#source = source;
    this.#free = free;
    this.#scope = scope;
  }

  term(node: AnyNode): Term {
    switch (node.type) {
      case 'Literal':
        return node.regex || node.bigint ? this.#copy(node) : (node.value as Value);
      case 'Identifier':
        return this.#name(node.name);
      case 'ChainExpression':
      case 'ParenthesizedExpression':
        return this.term(node.expression);
      case 'SequenceExpression':
        return new Code(`(${this.#copy(node).text})`);
      case 'MemberExpression':
        return this.#member(node);
      case 'CallExpression':
        return this.#call(node);
      case 'ObjectExpression':
        return this.#object(node) ?? this.#copy(node);
      case 'ThisExpression':
      case 'AwaitExpression':
      case 'TaggedTemplateExpression':
        throw new Unconvertible(
          `An expression uses ${this.#source.slice(node.start, node.end).slice(0, 40)}, which has no counterpart here`,
        );
      default:
        return this.#copy(node);
    }
  }

  #name(name: string): Term {
    if (!this.#free.has(name)) return new Code(OUR_NAMES.has(name) ? `${name}_` : name);
    if (name === 'undefined') return undefined;
    return KNOWN_GLOBALS.has(name) && !OUR_NAMES.has(name) ? variable(name) : lookUpName(name, this.#scope);
  }

  #keyOf({ property, computed }: MemberExpression): Value {
    return !computed && property.type === 'Identifier' ? property.name : toValue(this.term(property));
  }

  #member(node: MemberExpression): Term {
    const [object, key] = [this.term(node.object), this.#keyOf(node)];
    if (typeof key !== 'string' && typeof key !== 'number') return js`${toValue(object)}?.[${key}]`;
    if (!(object instanceof Builtin)) {
      const value = member(object, key);
      if (isLacking(value))
        throw new Unconvertible(`It reads "${key}" of an item, which the step before it does not give here`);
      return value;
    }
    const known = object.key(String(key));
    if (known) return known();
    if (object.isPlain) return member(object.value, key);
    throw new Unconvertible(
      `An expression reads "${key}" of ${object.name.replace(/^A/, 'a')}, which has no counterpart here`,
    );
  }

  #call({ callee, arguments: written }: CallExpression): Term {
    const values = written.map((node) => this.term(node));
    const printed = () => values.map((value) => print(toValue(value))).join(', ');
    const name = callee.type === 'MemberExpression' && this.#keyOf(callee);
    if (callee.type !== 'MemberExpression' || typeof name !== 'string') {
      const target = this.term(callee);
      return target instanceof Builtin ? target.call(values) : new Code(`${printTight(target)}(${printed()})`);
    }

    const receiver = this.term(callee.object);
    if (receiver instanceof Builtin) {
      const method = receiver.method(name);
      if (method) return method(...values);
      if (!receiver.isPlain)
        throw new Unconvertible(
          `An expression calls ${name}() of ${receiver.name.replace(/^A/, 'a')}, which has no counterpart here`,
        );
    }
    const value = toValue(receiver);
    const isStatic =
      callee.object.type === 'Identifier' &&
      this.#free.has(callee.object.name) &&
      KNOWN_GLOBALS.has(callee.object.name);
    const added = isStatic ? undefined : this.#addedMethod(value, name, values);
    if (added !== undefined) return added;
    const target = isFields(value) || value === undefined || value === null ? new Code(print(value)) : value;
    const call = new Code(`${print(member(target, name))}(${printed()})`);
    return print(value) === 'JSON' && name === 'stringify' ? call : this.#withResultType(call, value, name);
  }

  #withResultType(call: Code, receiver: Value, name: string): Code {
    const isOnText =
      typeOf(receiver) === 'string' && /^(slice|trim|replace|replaceAll|substring|to(Upper|Lower)Case)$/.test(name);
    const isOfDate = print(receiver).startsWith('new Date(') && /^to\w+String$/.test(name);
    return isOnText || isOfDate ? typed('string', call) : call;
  }

  #addedMethod(receiver: Value, name: string, values: Term[]): Term {
    const scope = this.#scope;
    if (name === 'toDateTime') return toDateTime(receiver, values[0], scope);
    if (TIME_METHODS.test(name))
      return timeTerm({ value: receiver, zone: scope.zone() }, scope).method(name)?.(...values);
    if (Object.hasOwn(ADDED_METHODS, name)) return ADDED_METHODS[name]?.(receiver, ...values.map(toValue));
    if (!isStandardMethod(name))
      throw new Unconvertible(`An expression calls ${name}(), which has no counterpart here`);
    return undefined;
  }

  /** An object whose keys are all written out stays a tree, so that a form can show its fields. */
  #object({ properties }: ObjectExpression): Value {
    const entries: [string, Value][] = [];
    for (const property of properties) {
      if (property.type !== 'Property' || property.computed || property.method || property.kind !== 'init')
        return undefined;
      const { key, value } = property;
      entries.push([key.type === 'Identifier' ? key.name : String(this.term(key)), toValue(this.term(value))]);
    }
    return Object.fromEntries(entries);
  }

  /** What is assigned to cannot be an optional chain. */
  #target(node: AnyNode): string {
    if (node.type !== 'MemberExpression') return print(toValue(this.term(node)));
    return `${this.#target(node.object)}[${print(this.#keyOf(node))}]`;
  }

  #child(parent: AnyNode, child: AnyNode): string {
    const isTarget =
      ('left' in parent && parent.type === 'AssignmentExpression' && parent.left === child) ||
      parent.type === 'UpdateExpression';
    if (isTarget) return this.#target(child);
    const term = this.term(child);
    const isNumeric = parent.type === 'BinaryExpression' && ON_NUMBERS.test(parent.operator);
    const value = (isNumeric && term instanceof Builtin ? term.number : undefined) ?? toValue(term);
    const wasTight = /^(Identifier|Literal|(Member|Call|Chain|Parenthesized)Expression)$/.test(child.type);
    const isArgument = parent.type === 'NewExpression' && parent.callee !== child;
    const isArrowBody =
      parent.type === 'ArrowFunctionExpression' && parent.body === child && child.type !== 'BlockStatement';
    const needsBrackets =
      (wasTight || (isArrowBody && isFields(value))) && !isArgument && !LOOSE_PLACES.test(parent.type);
    return needsBrackets ? printTight(value) : print(value);
  }

  /** The node's own text, with its children rewritten. */
  #copy(node: AnyNode): Code {
    if (node.type === 'Property' && node.shorthand) {
      return new Code(`${this.#source.slice(node.key.start, node.key.end)}: ${this.#child(node, node.value)}`);
    }
    let text = '';
    let position = node.start;
    for (const child of childrenOf(node)) {
      const isKey = node.type === 'Property' && child === node.key && !node.computed;
      if (isKey) continue;
      text += this.#source.slice(position, child.start) + this.#child(node, child);
      position = child.end;
    }
    return new Code(text + this.#source.slice(position, node.end), factsOf(node));
  }
}

export function rewriteExpression(
  syntax: Parameters<typeof analyse>[0],
  source: string,
  scope: ExpressionScope,
): Value {
  const { globals, reads } = analyse(syntax, source);
  const free = new Set([...globals, ...reads.map(({ root }) => root)]);
  return toValue(new Rewriter(source, free, scope).term(syntax));
}
