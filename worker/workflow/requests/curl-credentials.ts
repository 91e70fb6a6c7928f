import { isObject } from '../json.ts';
import { type Credential, isSecretName } from './credentials.ts';
import { splitAt } from './curl-body.ts';
import { VARIABLE_MARK } from './shell-words.ts';

/** What docs write where a secret belongs. */
const PLACEHOLDERS = [
  /(^|\s)(<.*>|\$?\{.*\}|\[.*\]|\$[A-Z_]+|([A-Z]+_)*(TOKEN|KEY|SECRET|PASSWORD))$/,
  /(^|\s)(your|insert|replace)[-_ ]|^x{3,}$|\*{3}|\.{3}$|…/i,
];
const LONGEST_PLACEHOLDER = 60;
/** A field in the text of a JSON object, and in that of a form. The second group is its name. */
const FIELDS_IN_TEXT = [/("(\w+)"\s*:\s*")(?:\\.|[^"\\])*/g, /((?:^|&)(\w+)=)[^&]*/g];

export function realSecret(text: string | undefined): string | undefined {
  const isPlaceholder = (written: string) =>
    written.length < LONGEST_PLACEHOLDER && PLACEHOLDERS.some((pattern) => pattern.test(written));
  return text && !text.includes(VARIABLE_MARK) && !isPlaceholder(text) ? text : undefined;
}

/** From `user:password`. Some APIs take their key as the user, with nothing after the colon. */
export function basicCredential(pair: string): Credential {
  const [user, password] = splitAt(pair, ':');
  const basic = { in: 'header', name: 'Authorization', scheme: 'basic' } as const;
  const isKey = password === '';
  return isKey
    ? { ...basic, secret: realSecret(user) }
    : { ...basic, username: realSecret(user), secret: realSecret(password) };
}

function decodeBasic(encoded: string): string | undefined {
  try {
    const bytes = Uint8Array.from(atob(encoded), (character) => character.charCodeAt(0));
    const pair = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(bytes);
    return /^[^:]+:/.test(pair) ? pair : undefined;
  } catch {
    return undefined;
  }
}

export function headerCredential(name: string, value: string): Credential {
  const [, scheme, rest = ''] = /^authorization$/i.test(name)
    ? (/^(bearer|basic)(?:\s+(.*))?$/is.exec(value) ?? [])
    : [];
  if (/bearer/i.test(scheme ?? '')) return { in: 'header', name, scheme: 'bearer', secret: realSecret(rest) };
  if (scheme && !realSecret(rest)) return basicCredential('');
  const pair = scheme && decodeBasic(rest);
  return pair ? basicCredential(pair) : { in: 'header', name, secret: realSecret(value) };
}

/** A connection cannot add to a body, so a secret there gives way to a variable. */
export function withoutSecrets(body: unknown, notes: Set<string>): unknown {
  function variableFor(name: string): string | undefined {
    // In a body, "key" alone is far more often the name of a thing.
    if (!/^\w+$/.test(name) || name === 'key' || !isSecretName(name)) return undefined;
    notes.add(
      `"${name}" in the body looks like a secret, so its value was left out. If the service takes it in a header too, put it in a connection`,
    );
    return VARIABLE_MARK + name + VARIABLE_MARK;
  }
  function inValue(value: unknown): unknown {
    if (Array.isArray(value)) return value.map(inValue);
    if (!isObject(value)) return value;
    const entries = Object.entries(value).map(([name, field]) => [
      name,
      (typeof field === 'string' && variableFor(name)) || inValue(field),
    ]);
    return Object.fromEntries(entries);
  }
  function inField(whole: string, start: string, name: string): string {
    const variable = variableFor(name);
    return variable ? start + variable : whole;
  }
  return typeof body === 'string'
    ? FIELDS_IN_TEXT.reduce((text, pattern) => text.replace(pattern, inField), body)
    : inValue(body);
}
