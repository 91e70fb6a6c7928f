import { formatPath, isObject } from '../../../workflow/json.ts';

const SECRET_NAME = /authorization|api[-_ ]?key|access[-_ ]?key|secret|passw(or)?d|token$|^key$/i;
/** Keys of well-known services, a JSON web token, and a password or a key inside an address or in code. */
const SECRET_TEXT =
  /\b(sk-[\w-]{20,}|[sr]k_live_\w{16,}|xox[abp]-[\w-]{10,}|gh[pousr]_\w{30,}|AIza[\w-]{30,}|AKIA[A-Z0-9]{16}|eyJ[\w-]{10,}\.eyJ[\w-]{10,}\.)|bot\d{6,}:[\w-]{30,}|:\/\/[^\s/:@{]+:[^\s/@{]+@|(key|token|secret|password)\\?["']?\s?[=:]\s?\\?["']?(?=[\w-]{0,40}\d)[\w-]{16,}/i;
const STAND_IN = /your|example|xxx|<|\[|\*\*|\.\.\.|_here|placeholder|redacted|replace|insert/i;

const looksSecret = (text: string) => !text.includes('{{') && !STAND_IN.test(text) && /(?=\S*\d)\S{8,}/.test(text);

/** The parameters into which a key or a password seems to have been typed. It never gives their values. */
export function findSecrets(value: unknown, path: (string | number)[] = [], name = ''): string[] {
  if (typeof value === 'string') {
    const isSecret = SECRET_TEXT.test(value) || (SECRET_NAME.test(name) && path.at(-1) !== 'key' && looksSecret(value));
    return isSecret ? [path.at(-1) === 'value' && name !== 'value' ? name : formatPath(path)] : [];
  }
  if (Array.isArray(value)) return value.flatMap((item, index) => findSecrets(item, [...path, index]));
  if (!isObject(value)) return [];
  // In a row of {name, value}, the value goes by the row's name.
  const nameOf = (key: string) => (key === 'value' && typeof value.name === 'string' ? value.name : key);
  return Object.entries(value).flatMap(([key, member]) => findSecrets(member, [...path, key], nameOf(key)));
}
