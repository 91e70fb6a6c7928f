import { cannotRead } from './draft.ts';

const SHORT: Record<string, string> = {
  A: 'user-agent',
  b: 'cookie',
  c: 'cookie-jar',
  d: 'data',
  D: 'dump-header',
  e: 'referer',
  E: 'cert',
  f: 'fail',
  F: 'form',
  g: 'globoff',
  G: 'get',
  H: 'header',
  i: 'include',
  I: 'head',
  k: 'insecure',
  K: 'config',
  L: 'location',
  m: 'max-time',
  n: 'netrc',
  N: 'no-buffer',
  o: 'output',
  O: 'remote-name',
  J: 'remote-header-name',
  r: 'range',
  s: 'silent',
  S: 'show-error',
  T: 'upload-file',
  u: 'user',
  U: 'proxy-user',
  v: 'verbose',
  w: 'write-out',
  x: 'proxy',
  X: 'request',
  '#': 'progress-bar',
  '4': 'ipv4',
  '6': 'ipv6',
};

const names = (list: string) => new Set(list.trim().split(/\s+/));

/** The options that make up the request. */
const USED_WITH_VALUE = names(`
  url request header data data-ascii data-binary data-raw data-urlencode json form form-string url-query
  user oauth2-bearer cookie user-agent referer range upload-file`);
const USED_FLAGS = names('get head');

/** These change how curl runs or what it prints, and not what it sends. */
const HARMLESS_WITH_VALUE = names(`
  output dump-header write-out cookie-jar max-time connect-timeout retry retry-delay retry-max-time max-redirs limit-rate`);
const HARMLESS_FLAGS = names(`
  silent show-error verbose include show-headers fail fail-with-body location compressed globoff no-buffer remote-name
  remote-header-name progress-bar no-progress-meter basic ipv4 ipv6 http1.0 http1.1 http2 http3 tlsv1.2 tlsv1.3`);

/** A step has nothing like these, so they are left out with a note. */
const LOST_WITH_VALUE = names(
  'cert key cacert capath pass proxy proxy-user resolve connect-to unix-socket aws-sigv4 config interface',
);
const LOST_FLAGS = names('insecure digest ntlm negotiate anyauth netrc location-trusted path-as-is');

const takesValue = (name: string) =>
  [USED_WITH_VALUE, HARMLESS_WITH_VALUE, LOST_WITH_VALUE].some((set) => set.has(name));
const isFlag = (name: string) => [USED_FLAGS, HARMLESS_FLAGS, LOST_FLAGS].some((set) => set.has(name));

export type CurlOption = [name: string, value: string];

export const isLost = ([name]: CurlOption) => LOST_WITH_VALUE.has(name) || LOST_FLAGS.has(name);

/** `-sXPOST` is two options, the last with its value. */
function splitShort(word: string): [name: string, value?: string][] {
  const options: [string, string?][] = [];
  for (let at = 1; at < word.length; at++) {
    const letter = word.charAt(at);
    const name = SHORT[letter];
    if (!name) throw cannotRead(`curl's option -${letter} is not known here. Remove it`);
    if (takesValue(name)) return [...options, [name, word.slice(at + 1) || undefined]];
    options.push([name]);
  }
  return options;
}

function splitLong(word: string): [name: string, value?: string][] {
  const [name = '', ...value] = word.slice(2).split('=');
  // Whether an unknown option takes a value cannot be told, and a wrong guess would change the request.
  if (!takesValue(name) && !isFlag(name)) throw cannotRead(`curl's option --${name} is not known here. Remove it`);
  return [[name, value.length > 0 ? value.join('=') : undefined]];
}

/** The options of a curl command by their long names, in order. A word that is no option is a `url`. */
export function readOptions([program = '', ...words]: string[]): CurlOption[] {
  if (!/(^|[/\\])curl(\.exe)?$/i.test(program))
    throw cannotRead('This is not a curl command, which starts with the word curl');
  const options: CurlOption[] = [];
  for (let at = 0; at < words.length; at++) {
    // Word processors turn two hyphens into a dash.
    const word = (words[at] ?? '').replace(/^[–—](?=[a-z-]{3})/, '--').replace(/^[–—]/, '-');
    if (!word.startsWith('-')) options.push(['url', word]);
    else {
      for (const [name, attached] of word.startsWith('--') ? splitLong(word) : splitShort(word)) {
        const value = takesValue(name) ? (attached ?? words[++at]) : '';
        if (value === undefined) throw cannotRead(`The option ${word} needs a value after it`);
        options.push([name, value]);
      }
    }
  }
  return options;
}

export const valuesOf = (options: CurlOption[], wanted: string) =>
  options.flatMap(([name, value]) => (name === wanted ? [value] : []));
