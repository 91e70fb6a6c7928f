import { ActionError } from '../_sdk/index.ts';

// fast-xml-parser's builder writes any key as a tag, so a key from a user's data could add markup of its own.

const TEXT = '#text';
const NAME = /^[\p{L}_][\p{L}\p{M}\p{Nd}_.-]*(:[\p{L}_][\p{L}\p{M}\p{Nd}_.-]*)?$/u;
const NOT_IN_XML = /[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u;
const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };
// A reader turns these line ends and tabs into others, unless they are written as numbers.
const SPECIAL_IN_TEXT = /[&<>\r]/g;
const SPECIAL_IN_ATTRIBUTE = /[&<>"\t\n\r]/g;

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

function checkedName(name: string): string {
  if (NAME.test(name)) return name;
  throw new ActionError(`"${name}" cannot be a name in XML, which begins with a letter and has no spaces`);
}

function escaped(value: unknown, special: RegExp, place: string): string {
  if (typeof value === 'object' && value !== null) throw new ActionError(`"${place}" must be text or a number`);
  const text = String(value ?? '');
  if (NOT_IN_XML.test(text)) throw new ActionError(`"${place}" holds a control character, which XML does not allow`);
  return text.replace(special, (character) => ENTITIES[character] ?? `&#${character.charCodeAt(0)};`);
}

function element(name: string, value: unknown): string {
  if (Array.isArray(value)) throw new ActionError(`"${name}" is a list of lists. Give the inner ones a name`);
  let [attributes, content] = ['', ''];
  for (const [key, child] of Object.entries(isRecord(value) ? value : { [TEXT]: value })) {
    if (key === TEXT) content += escaped(child, SPECIAL_IN_TEXT, name);
    else if (key.startsWith('@'))
      attributes += ` ${checkedName(key.slice(1))}="${escaped(child, SPECIAL_IN_ATTRIBUTE, key)}"`;
    else for (const item of Array.isArray(child) ? child : [child]) content += element(key, item);
  }
  const tag = checkedName(name);
  return content === '' ? `<${tag}${attributes}/>` : `<${tag}${attributes}>${content}</${tag}>`;
}

/** The reverse of `parseXml`. */
export function toXml(value: unknown): string {
  const [root, ...others] = isRecord(value) ? Object.entries(value) : [];
  if (!root || others.length > 0 || Array.isArray(root[1]))
    throw new ActionError(
      'XML has one root element. Give an object with one field, such as {"orders": {"order": [...]}}',
    );
  return `<?xml version="1.0" encoding="UTF-8"?>\n${element(...root)}`;
}
