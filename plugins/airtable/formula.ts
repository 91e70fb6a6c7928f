import { ActionError, Interpolated, toText } from '../_sdk/index.ts';

const CLOSED = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|\{[^}]*\}|[^"'{]+/gsy;

const escaped = (text: string, quote: string) =>
  text.replaceAll('\\', '\\\\').replaceAll(quote, `\\${quote}`).replaceAll('\n', '\\n');

function literal(value: unknown, before: string): string {
  const [open] = before.replace(CLOSED, '');
  if (open === '{') throw new ActionError("A template cannot be part of a field's name in a formula");
  if (open) return escaped(toText(value), open);
  if (typeof value === 'number') return `(${value})`;
  if (typeof value === 'boolean') return value ? 'TRUE()' : 'FALSE()';
  return value === null ? 'BLANK()' : `"${escaped(toText(value), '"')}"`;
}

/** A formula in which each template's value is a literal. A template alone is the formula itself. */
export function renderFormula(formula: unknown): string | undefined {
  if (!(formula instanceof Interpolated)) return toText(formula).trim() || undefined;
  const text = formula.alone ? formula.join() : formula.join(literal);
  if (text.trim() === '') throw new ActionError("The formula's template is empty, which would match every record");
  return text;
}
