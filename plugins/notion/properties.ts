import { ActionError, parseTime, toText, valueAtPath } from '../_sdk/index.ts';

/** Notion takes a text in at most 100 pieces of 2,000 UTF-16 units. */
const PIECE_LENGTH = 2000;

const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);
const each = (value: unknown, key: string) => listOf(value).map((item) => valueAtPath(item, key));

export const plainText = (richText: unknown) => each(richText, 'plain_text').join('');

/** A property's value as plain JSON. A kind that is not known here stays as Notion gives it. */
export function readProperty(property: unknown): unknown {
  const type = toText(valueAtPath(property, 'type'));
  const value = valueAtPath(property, type) ?? null;
  if (value === null) return null;
  switch (type) {
    case 'title':
    case 'rich_text':
      return plainText(value);
    case 'select':
    case 'status':
      return valueAtPath(value, 'name');
    case 'multi_select':
      return each(value, 'name');
    case 'relation':
    case 'people':
      return each(value, 'id');
    case 'date':
      return valueAtPath(value, 'end') ? value : valueAtPath(value, 'start');
    case 'files':
      return listOf(value).map((file) => valueAtPath(readProperty(file), 'url'));
    case 'formula':
    case 'rollup':
      return readProperty(value);
    case 'array':
      return listOf(value).map(readProperty);
    default:
      return value;
  }
}

export function toRichText(text: string) {
  const pieces: string[] = [];
  for (const character of text) {
    const last = pieces.at(-1);
    if (last === undefined || last.length + character.length > PIECE_LENGTH) pieces.push(character);
    else pieces[pieces.length - 1] = last + character;
  }
  return pieces.map((content) => ({ text: { content } }));
}

const namesIn = (value: unknown) =>
  (Array.isArray(value) ? value.map(toText) : toText(value).split(',')).flatMap((name) => name.trim() || []);

function toDate(value: unknown): object | undefined {
  if (typeof value === 'object' && value !== null) return value;
  if (/^\d{4}-\d\d-\d\d(T|$)/.test(toText(value))) return { start: value };
  const time = parseTime(value);
  return time && { start: new Date(time.milliseconds).toISOString() };
}

function toValue(type: string, value: unknown): unknown {
  const text = toText(value);
  const isBlank = text.trim() === '';
  switch (type) {
    case 'title':
    case 'rich_text':
      return toRichText(text);
    case 'number':
      if (isBlank) return null;
      return typeof value === 'number' || /^\s*-?\d{1,15}(\.\d+)?\s*$/.test(text) ? Number(text) : undefined;
    case 'checkbox':
      return isBlank || /^(true|false)$/i.test(text) ? /^true$/i.test(text) : undefined;
    case 'select':
    case 'status':
      return isBlank ? null : { name: text };
    case 'multi_select':
      return namesIn(value).map((name) => ({ name }));
    case 'relation':
    case 'people':
      return namesIn(value).map((id) => ({ id }));
    case 'files':
      return namesIn([value].flat()).map((url) => ({ name: url.slice(-100), external: { url } }));
    case 'date':
      return isBlank ? null : toDate(value);
    case 'url':
    case 'email':
    case 'phone_number':
      return isBlank ? null : text;
    default:
      return undefined;
  }
}

/** Plain values in the forms that the properties' types want. */
export function writeProperties(values: Record<string, unknown>, types: Record<string, { type: string }>) {
  const entries = Object.entries(values).map(([name, value]) => {
    const type = Object.hasOwn(types, name) ? types[name]?.type : undefined;
    if (!type) throw new ActionError(`There is no property "${name}". There are: ${Object.keys(types).join(', ')}`);
    const written = toValue(type, value);
    if (written === undefined)
      throw new ActionError(`"${name}" is of type ${type}, and cannot be set to ${JSON.stringify(value)}`);
    return [name, { [type]: written }];
  });
  return Object.fromEntries(entries);
}
