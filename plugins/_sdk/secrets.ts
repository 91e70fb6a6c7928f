import { z } from 'zod';
import type { ConnectionType } from './connection.ts';

const secretFieldsByType = new WeakMap<ConnectionType<unknown>, string[]>();

/** The names of the fields that are stored encrypted. */
export function secretFieldsOf(type: ConnectionType<unknown>): string[] {
  let names = secretFieldsByType.get(type);
  if (!names) {
    const { properties = {} } = z.toJSONSchema(type.fields, { io: 'input', unrepresentable: 'any' });
    // A list of secrets has the mark on its items, and is as secret as they are.
    names = Object.keys(properties).filter((name) => JSON.stringify(properties[name]).includes('"secret":true'));
    secretFieldsByType.set(type, names);
  }
  return names;
}

export function stringsIn(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(stringsIn) : [];
}

/** Every text that would give a connection away. */
export function secretsOf(type: ConnectionType<unknown>, values: unknown): string[] {
  const stored = secretFieldsOf(type).map((name) => (values as Record<string, unknown>)[name]);
  return [...stringsIn(stored), ...(type.derivedSecrets?.(values) ?? [])];
}

/** Anything shorter would match ordinary text, and the masks would spell it out. */
const SHORTEST_SECRET = 4;
/** A shorter one, such as "test", is looked for only as a word of its own, which leaves "latest" alone. */
const SHORTEST_INSIDE_WORDS = 8;
/** The most characters that one character of a secret can take: three bytes, each percent-encoded twice. */
export const LONGEST_SPELLING = 15;

const NAMED_ESCAPES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', ' ': '+' };

const literally = (text: string) => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
const bytesOf = (text: string) => [...new TextEncoder().encode(text)];
const oneCharacterPerByte = (text: string) => bytesOf(text).reduce((all, byte) => all + String.fromCharCode(byte), '');
const hexPattern = (number: number, width: number) =>
  number
    .toString(16)
    .padStart(width, '0')
    .replace(/[a-f]/g, (digit) => `[${digit}${digit.toUpperCase()}]`);

export const toBase64 = (text: string) => btoa(oneCharacterPerByte(text));

/** Services differ in which characters they escape, so each may be spelled its own way. */
function characterPattern(character: string): string {
  if (/[A-Za-z0-9]/.test(character)) return character;
  const point = character.codePointAt(0) ?? 0;
  const plain = [NAMED_ESCAPES[character], JSON.stringify(character).slice(1, -1), oneCharacterPerByte(character)];
  const spellings = [
    bytesOf(character).reduce((all, byte) => `${all}%(?:25)?${hexPattern(byte, 2)}`, ''),
    character.split('').reduce((all, unit) => `${all}\\\\u${hexPattern(unit.charCodeAt(0), 4)}`, ''),
    `&#(?:0{0,2}${point}|x${hexPattern(point, 1)});`,
    ...[...plain, character === '/' && '\\/', character].flatMap((text) => (text ? literally(text) : [])),
  ];
  return `(?:${[...new Set(spellings)].join('|')})`;
}

/** Inside a longer text, base64 spells a secret in one of three ways. Characters shared with its neighbours are left off. */
function insideBase64(secret: string): string[] {
  return [0, 1, 2].map((offset) => {
    const end = Math.floor(((offset + bytesOf(secret).length) * 4) / 3);
    return toBase64('x'.repeat(offset) + secret).slice(Math.ceil((offset * 4) / 3), end);
  });
}

function formsOf(secret: string): string[] {
  const inside = secret.length >= SHORTEST_INSIDE_WORDS ? insideBase64(secret) : [];
  const encoded = [toBase64(secret).replace(/=+$/, ''), ...inside];
  return [secret, ...encoded, ...encoded.map((base64) => base64.replaceAll('+', '-').replaceAll('/', '_'))];
}

/** Matches each secret as it is and in base64, escaped for JSON, a URL or HTML or not at all. */
export function secretPattern(secrets: readonly string[]): RegExp | undefined {
  const forms = new Set(secrets.filter((secret) => secret.length >= SHORTEST_SECRET).flatMap(formsOf));
  const patterns = [...forms]
    .sort((a, b) => b.length - a.length)
    .map((form) => {
      const pattern = [...form].map(characterPattern).join('');
      if (form.length >= SHORTEST_INSIDE_WORDS) return pattern;
      return `(?:(?<![A-Za-z])|(?<=%[0-9A-Fa-f]{2}))${pattern}(?![A-Za-z])`;
    });
  return patterns.length > 0 ? new RegExp(patterns.join('|'), 'g') : undefined;
}
