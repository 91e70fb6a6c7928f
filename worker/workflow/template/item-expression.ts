import { parseExpressionAt } from 'acorn';
import { isItemRoot } from './expression.ts';
import { parseExpression, TemplateError } from './parse.ts';

/** The source of an expression that is evaluated for each item of a list. Throws a `TemplateError` that gives the fix. */
export function parseItemExpression(written: string): string {
  const text = written.trim();
  if (text.startsWith('{{'))
    throw new TemplateError(
      `This field is JavaScript, not a template. Write it without the braces: ${text.slice(2, -2).trim()}`,
    );
  try {
    const { source, reads } = parseExpression(text);
    if (!/^[\s;]*(\/\/.*)?$/.test(text.slice(source.length))) throw new Error(`there is more after ${source}`);
    if (parseExpressionAt(source, 0, { ecmaVersion: 'latest' }).type.endsWith('FunctionExpression'))
      throw new Error('it is a function. Write only what it returns, in terms of item, as in item.total > 100');
    const outside = reads.find(({ root }) => !isItemRoot(root));
    if (outside)
      throw new Error(
        `it sees only item, index and input. Put {{ ${text.slice(outside.start, outside.end)} }} in "input"`,
      );
    return source;
  } catch (error) {
    throw new TemplateError(`The expression cannot be used: ${(error as Error).message}`);
  }
}
