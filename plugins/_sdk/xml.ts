import { type X2jOptions, XMLParser, XMLValidator } from 'fast-xml-parser';
import { BodyError } from './body/errors.ts';
import { messageOf } from './errors.ts';
import { groupPairs } from './pairs.ts';

const TEXT = '#text';
const CDATA = '#cdata';
const ATTRIBUTES = ':@';
/** Put before every element's name, since the parser refuses names such as `constructor`. */
const MARK = '<';
const ENTITIES = new Map(Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" }));

/** The parser's ordered form: one key that is a name, with the children as its value. */
type XmlNode = { [TEXT]?: string; [CDATA]?: XmlNode[]; [ATTRIBUTES]?: Record<string, string> } & {
  [name: `<${string}`]: XmlNode[];
};

const PARSER_OPTIONS: X2jOptions = {
  preserveOrder: true,
  ignoreAttributes: false,
  attributeNamePrefix: '@',
  ignoreDeclaration: true,
  ignorePiTags: true,
  cdataPropName: CDATA,
  // Text stays text: a postcode or an order number must keep its leading zeros.
  parseTagValue: false,
  trimValues: false,
  processEntities: false,
  transformTagName: (name) => (name.startsWith(MARK) ? name : MARK + name),
};

function decodeEntities(text: string): string {
  return text.replace(/&(#x[0-9a-f]+|#\d+|[\w.-]+);/gi, (entity, name: string) => {
    if (name.startsWith('#')) return String.fromCodePoint(Number(`0${name.slice(1)}`));
    const character = ENTITIES.get(name);
    if (character === undefined) throw new Error(`${entity} is not one of XML's five entities. Write the character`);
    return character;
  });
}

function textOf(children: XmlNode[]): string {
  const pieces = children.map((child, index) => {
    if (child[CDATA]) return child[CDATA][0]?.[TEXT] ?? '';
    const text = index === 0 ? child[TEXT]?.trimStart() : child[TEXT];
    return decodeEntities((index === children.length - 1 ? text?.trimEnd() : text) ?? '');
  });
  return pieces.join('');
}

/** An element with only text is that text. Otherwise it is an object of `@attributes`, elements and `#text`. */
function toValue(children: XmlNode[], lists: string[], attributes: Record<string, string> = {}): unknown {
  const pairs = Object.entries(attributes).map(([name, value]): [string, unknown] => [name, decodeEntities(value)]);
  for (const child of children) {
    const name = Object.keys(child).find((key): key is `<${string}` => key.startsWith(MARK));
    if (name) pairs.push([name.slice(MARK.length), toValue(child[name] ?? [], lists, child[ATTRIBUTES])]);
  }
  const text = textOf(children);
  if (pairs.length === 0) return text;
  const value = groupPairs(text.trim() === '' ? pairs : [...pairs, [TEXT, text]]);
  for (const name of lists) if (Object.hasOwn(value, name)) value[name] = [value[name]].flat();
  return value;
}

/** An element that repeats is a list, and so is one named in `lists` that comes once. */
export function parseXml(text: string, mostDepth: number, lists: string[] = []): unknown {
  const xml = text.trim();
  if (/<!DOCTYPE[^>[]*\[\s*</.test(xml.slice(0, 4096)) && xml.includes('<!ENTITY')) {
    throw new BodyError('XML that defines its own entities is not accepted. Write their text in place');
  }
  const verdict = XMLValidator.validate(xml);
  if (verdict !== true) throw new BodyError(`The XML is not valid on line ${verdict.err.line}: ${verdict.err.msg}`);
  try {
    return toValue(new XMLParser({ ...PARSER_OPTIONS, maxNestedTags: mostDepth }).parse(xml), lists);
  } catch (error) {
    const isDeep = /nested/i.test(messageOf(error));
    throw new BodyError(
      isDeep
        ? `The XML is nested deeper than the limit of ${mostDepth} levels`
        : `The XML is not valid: ${messageOf(error)}`,
    );
  }
}
