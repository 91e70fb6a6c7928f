import { type AnyNode, type Expression, parse } from 'acorn';
import { messageOf } from '../../../plugins/_sdk/index.ts';
import { analyse } from '../../workflow/template/expression.ts';
import { HELPERS, KNOWN_GLOBALS } from '../../workflow/template/globals.ts';
import { Inexpressible } from '../syntax/inexpressible.ts';
import { indent } from '../syntax/text.ts';

export interface UserFunction {
  /** Its parameters and its body, to follow `function name`. */
  code: string;
  /** The names that it uses and does not declare. */
  globals: string[];
}

export const isHelper = (name: string) => Object.hasOwn(HELPERS, name);

/** Parses code as one function, so that nothing in it can close that function and stand outside. */
function parseFunction(source: string): Expression {
  let statements: AnyNode[];
  try {
    statements = parse(source, { ecmaVersion: 2024, sourceType: 'module' }).body;
  } catch (error) {
    throw new Inexpressible(`Its code is not valid in a module: ${messageOf(error).replace(/ \(\d+:\d+\)$/, '')}`);
  }
  const [statement, extra] = statements;
  const syntax = statement?.type === 'ExpressionStatement' ? statement.expression : undefined;
  if (extra || syntax?.type !== 'FunctionExpression')
    throw new Inexpressible('Its code closes a bracket that it did not open');
  return syntax;
}

function assignedNames(value: unknown, found = new Set<string>(), isTarget = false): Set<string> {
  if (typeof value !== 'object' || value === null) return found;
  const node = value as AnyNode;
  if (isTarget && node.type === 'Identifier') found.add(node.name);
  const assigns = /^(AssignmentExpression|For(In|Of)Statement)$/.test(node.type);
  const passesOn = isTarget && node.type !== 'MemberExpression';
  for (const [field, child] of Object.entries(node)) {
    assignedNames(child, found, assigns ? field === 'left' : passesOn && field !== 'key' && field !== 'right');
  }
  return found;
}

/** `lead` is generated code that goes before the author's. */
export function toFunction(parameters: string, body: string, lead: string[] = []): UserFunction {
  const source = `(async function (${parameters}) {${body}\n})`;
  const syntax = parseFunction(source);
  const { globals, reads } = analyse(syntax, source);

  // The sandbox lets code assign to a name that it never declared, and a module does not.
  const assigned = assignedNames(syntax);
  const used = new Set([...globals, ...reads.map(({ root }) => root)]);
  // Code that sets URL means a variable of its own, and must not replace the class for the whole program.
  const isOwn = (name: string) => !KNOWN_GLOBALS.has(name) || name === 'URL';
  const undeclared = [...used].filter((name) => assigned.has(name) && isOwn(name));
  const declarations = undeclared.length > 0 ? [`var ${undeclared.join(', ')};`] : [];
  // Indenting would change a text that spans lines.
  const spansLines = /`|\\[\r\n]|[\u2028\u2029]/.test(body) && /[\r\n\u2028\u2029]/.test(body.trim());
  const lines = [...[...lead, ...declarations].map(indent), spansLines ? body.trim() : indent(body.trim())];
  return { code: `(${parameters}) {\n${lines.join('\n')}\n}`, globals };
}

/** A body that returns an expression. A comment at its start or end must not swallow the `return` or the `;`. */
export const returning = (source: string) => (/\/[/*]/.test(source) ? `return (\n${source}\n);` : `return ${source};`);
