import { type AnyNode, type Expression, type MemberExpression, parse } from 'acorn';
import { descend } from '../source/outputs.ts';
import { Marks } from './marks.ts';
import { isReference, type Piece } from './references.ts';
import { loneReference, toTextExpression } from './templates.ts';

// The Vercel template checked a condition against a list of what is forbidden. Here it is written anew from its
// syntax tree, and only from what is allowed, so that none of the file's text is copied into code.

export class OutsideGrammar extends Error {}

const OPERATORS = new Set('=== !== == != > >= < <= && || ?? ! + - * / % **'.split(' '));
const METHODS = new Set('includes startsWith endsWith toString toLowerCase toUpperCase trim'.split(' '));
const FORBIDDEN_KEYS = new Set(['__proto__', 'constructor', 'prototype']);

function keyOf({ computed, property }: MemberExpression): string {
  let key: string | undefined;
  if (!computed && property.type === 'Identifier') key = property.name;
  else if (property.type === 'Literal') key = String(property.value);
  if (key === undefined) throw new OutsideGrammar('it has a computed key');
  if (FORBIDDEN_KEYS.has(key)) throw new OutsideGrammar(`it reads "${key}"`);
  return key;
}

function allowed(operator: string): string {
  if (!OPERATORS.has(operator)) throw new OutsideGrammar(`it uses "${operator}"`);
  return operator;
}

function parseOne(text: string): Expression {
  let statements: AnyNode[];
  try {
    statements = parse(`(${text}\n)`, { ecmaVersion: 2024, preserveParens: true }).body;
  } catch {
    throw new OutsideGrammar('it is not one expression');
  }
  const [statement] = statements;
  const outer = statements.length === 1 && statement?.type === 'ExpressionStatement' ? statement.expression : undefined;
  if (outer?.type !== 'ParenthesizedExpression') throw new OutsideGrammar('it is not one expression');
  return outer.expression;
}

/** Throws `OutsideGrammar` with the reason. `onQuoted` is told of a reference inside quotes. */
export function rewriteCondition(pieces: Piece[], onQuoted: () => void): string {
  const marks = new Marks(pieces);

  function writeText(text: string): string {
    const restored = marks.restore(text);
    if (restored.some(isReference)) onQuoted();
    return toTextExpression(restored);
  }

  function write(node: AnyNode): string {
    switch (node.type) {
      case 'Literal':
        if (node.regex || node.bigint) break;
        return typeof node.value === 'string' ? writeText(node.value) : String(node.value);
      case 'TemplateLiteral':
        if (node.expressions.length > 0) break;
        return writeText(node.quasis[0]?.value.cooked ?? '');
      case 'Identifier': {
        const expression = node.name === 'undefined' ? node.name : loneReference(marks.restore(node.name))?.expression;
        if (!expression) throw new OutsideGrammar(`"${node.name}" is not a reference to a step`);
        return expression;
      }
      case 'ParenthesizedExpression':
        return `(${write(node.expression)})`;
      case 'ChainExpression':
        return write(node.expression);
      case 'UnaryExpression':
        return `${allowed(node.operator)}${node.operator === '!' ? '' : ' '}${write(node.argument)}`;
      case 'BinaryExpression':
      case 'LogicalExpression':
        return `${write(node.left)} ${allowed(node.operator)} ${write(node.right)}`;
      case 'ConditionalExpression':
        return `${write(node.test)} ? ${write(node.consequent)} : ${write(node.alternate)}`;
      case 'MemberExpression':
        if (marks.restore(keyOf(node)).some(isReference)) throw new OutsideGrammar('it has a computed key');
        return descend(write(node.object), [keyOf(node)]);
      case 'CallExpression':
        if (node.callee.type !== 'MemberExpression') throw new OutsideGrammar('it calls a function');
        if (!METHODS.has(keyOf(node.callee))) throw new OutsideGrammar(`it calls "${keyOf(node.callee)}"`);
        // A value of another type lacks the method, which made the condition false and not the run fail.
        return `${write(node.callee)}?.(${node.arguments.map(write).join(', ')})`;
    }
    throw new OutsideGrammar(`it has ${node.type.replace(/\B[A-Z]/g, ' $&').toLowerCase()} syntax`);
  }

  return write(parseOne(marks.text()));
}

const ONCE_REFUSED = /eval|function|import|require|process|global|window|document|__proto__|constructor|prototype|;/i;

/** A harmless part of a condition, such as a word in a label, for which the Vercel template took it as false. */
export const onceRefusedPart = (written: string) => ONCE_REFUSED.exec(written)?.[0];
