import { type AnyNode, parseExpressionAt } from 'acorn';
import { formatPath } from '../../worker/workflow/json.ts';

// A map's expression, such as `{ id: item.id, city: item.address.city }`, as the rows that a form shows.

export interface MappedField {
  name: string;
  /** Where in the item it comes from. */
  path: readonly (string | number)[];
}

function nameOf(key: AnyNode, isComputed: boolean): string | undefined {
  if (key.type === 'Identifier' && !isComputed) return key.name;
  return key.type === 'Literal' && ['string', 'number'].includes(typeof key.value) ? String(key.value) : undefined;
}

function pathOf(syntax: AnyNode): string[] | undefined {
  if (syntax.type === 'ChainExpression') return pathOf(syntax.expression);
  if (syntax.type === 'Identifier') return syntax.name === 'item' ? [] : undefined;
  if (syntax.type !== 'MemberExpression') return undefined;
  const [start, key] = [pathOf(syntax.object), nameOf(syntax.property, syntax.computed)];
  return start && key !== undefined ? [...start, key] : undefined;
}

/** Undefined for an expression that does more than pick and name fields. */
export function readMapping(written: unknown): MappedField[] | undefined {
  if (written === undefined) return [];
  const text = String(written).trim();
  try {
    const onComment: [] = [];
    const syntax = parseExpressionAt(text, 0, { ecmaVersion: 'latest', onComment });
    if (syntax.type !== 'ObjectExpression' || syntax.end < text.length || onComment.length > 0) return undefined;
    const fields = syntax.properties.flatMap((property) => {
      if (property.type !== 'Property') return [];
      const [name, path] = [nameOf(property.key, property.computed), pathOf(property.value)];
      return name !== undefined && path ? [{ name, path }] : [];
    });
    return fields.length === syntax.properties.length ? fields : undefined;
  } catch {
    return undefined;
  }
}

/** An item that lacks an object on the way gives no value, as one that lacks the field does. */
function accessOf(path: MappedField['path']): string {
  const keys = path.map((key) => formatPath(['_', key]).slice(1));
  return `item${keys.map((key, index) => (index === 0 ? key : `?.${key.replace(/^\./, '')}`)).join('')}`;
}

function keyOf(name: string): string {
  // Written plainly, this one name would set the object's prototype.
  if (name === '__proto__') return '["__proto__"]';
  return /^[A-Za-z_$][\w$]*$/.test(name) ? name : JSON.stringify(name);
}

/** Of two rows with one name the first counts, and a row without a name is left out. */
export function writeMapping(fields: MappedField[]): string | undefined {
  const entries = fields
    .filter(({ name }, index) => name !== '' && fields.findIndex((other) => other.name === name) === index)
    .map(({ name, path }) => `${keyOf(name)}: ${accessOf(path)}`);
  return entries.length > 0 ? `{ ${entries.join(', ')} }` : undefined;
}

/** A name for a new row: the field's own, or with more of its path where that is taken. */
export function freshName(path: MappedField['path'], taken: string[]): string {
  const names = [String(path.at(-1) ?? 'item'), path.join('_')];
  let name = names.find((candidate) => !taken.includes(candidate));
  for (let count = 2; name === undefined || taken.includes(name); count++) name = `${names[0]}_${count}`;
  return name;
}
