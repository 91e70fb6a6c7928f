import type { JsonObject } from '../json.ts';
import { formatBytes, limits } from '../limits.ts';
import { Refusal } from '../refusal.ts';
import { type Credential, connectionFor, isSecretName } from './credentials.ts';
import {
  bodyOfData,
  type CurlBody,
  dataOf,
  decodePart,
  encodePair,
  FILE_MARK,
  multipartOf,
  splitAt,
  toFields,
} from './curl-body.ts';
import { basicCredential, headerCredential, realSecret, withoutSecrets } from './curl-credentials.ts';
import { type CurlOption, isLost, readOptions, valuesOf } from './curl-options.ts';
import {
  asLiteral,
  cannotRead,
  hasNoBody,
  METHODS,
  mapTexts,
  objectOf,
  type RequestDraft,
  reference,
  withoutUnset,
} from './draft.ts';
import { shellWords, VARIABLE_MARK } from './shell-words.ts';

/** The runtime sets these itself, or they say only which browser the command was copied from. */
const DROPPED_HEADERS = /^(content-length|accept-encoding|connection|host|expect|te|priority|sec-(ch|fetch)-.*)$/i;
const HEADER_OPTIONS: Record<string, string> = { 'user-agent': 'User-Agent', referer: 'Referer', cookie: 'Cookie' };

function readAddress(options: CurlOption[]) {
  const [written, other] = valuesOf(options, 'url');
  if (!written) throw cannotRead('The command has no address');
  if (other !== undefined)
    throw cannotRead('The command has more than one address. Check its quotes, or paste one request at a time');
  const hasStart = written.includes('://') || written.startsWith(VARIABLE_MARK);
  // curl would take http, over which a credential should not go unasked.
  const [address, query = ''] = splitAt(splitAt(hasStart ? written : `https://${written}`, '#')[0], '?');
  if (/^(?!https?:)[a-z]+:\/\//i.test(address)) throw cannotRead('A step can call only http and https addresses');
  const userInfo = /^\w+:\/\/([^/]*)@/.exec(address)?.[1];
  return { url: userInfo === undefined ? address : address.replace(`${userInfo}@`, ''), query, userInfo };
}

function readHeaders(options: CurlOption[]): [string, string][] {
  const headers = new Map<string, [string, string]>();
  function add(name: string, value: string) {
    const earlier = headers.get(name.toLowerCase())?.[1];
    const separator = /^cookie$/i.test(name) ? '; ' : ', ';
    headers.set(name.toLowerCase(), [name, earlier && earlier !== value ? earlier + separator + value : value]);
  }
  for (const [option, text] of options) {
    if (option === 'header' && text.startsWith('@'))
      throw cannotRead('Headers in a file cannot be read. Write each after -H');
    const [name, value = ''] = splitAt(text, ':').map((part) => part?.trim());
    if (option === 'header' && name && value) add(name, value);
    else if (option === 'header' && name?.endsWith(';')) add(name.slice(0, -1), '');
    else if (option === 'range') add('Range', `bytes=${text}`);
    else if (option === 'oauth2-bearer') add('Authorization', `Bearer ${text}`);
    // Without an = the value of -b names a file of cookies, which then have to be typed in.
    else if (HEADER_OPTIONS[option])
      add(HEADER_OPTIONS[option], option === 'cookie' && !text.includes('=') ? '' : text);
  }
  if (valuesOf(options, 'json').length > 0)
    for (const name of ['Content-Type', 'Accept']) if (!headers.has(name.toLowerCase())) add(name, 'application/json');
  return [...headers.values()].filter(([name]) => !DROPPED_HEADERS.test(name));
}

/** Takes the credentials out of a query. The rest becomes fields, or stays in the address if fields cannot say the same. */
function readQuery(url: string, query: string) {
  const credentials: Credential[] = [];
  const pairs: string[] = [];
  for (const pair of query.split('&').filter(Boolean)) {
    const [name = '', value] = splitAt(pair, '=').map((part) => decodePart(part ?? ''));
    if (isSecretName(name)) credentials.push({ in: 'query', name, secret: realSecret(value) });
    else pairs.push(pair);
  }
  const fields = toFields(pairs);
  return { credentials, url: fields ? url : `${url}?${pairs.join('&')}`, query: objectOf(fields ?? []) };
}

function readBody(
  options: CurlOption[],
  data: string | undefined,
  contentType: string | undefined,
): CurlBody | undefined {
  if (valuesOf(options, 'upload-file').length > 0) return { body: FILE_MARK, bodyType: 'file', contentType };
  return multipartOf(options) ?? (data ? bodyOfData(data, contentType) : undefined);
}

function readMethod(options: CurlOption[], hasData: boolean): string {
  const has = (name: string) => valuesOf(options, name).length > 0;
  const implied = has('head') ? 'HEAD' : has('upload-file') ? 'PUT' : hasData ? 'POST' : 'GET';
  const method = valuesOf(options, 'request').at(-1)?.toUpperCase() ?? implied;
  if (!METHODS.includes(method)) throw cannotRead(`A step cannot send the method ${method}`);
  return method;
}

/** Writes the command's variables and files as templates, and everything else so that it is none. */
function withTemplates(config: JsonObject, notes: Set<string>): JsonObject {
  function convert(piece: string, index: number): string {
    if (index % 2 === 1) {
      notes.add(`Add the variable ${piece} to the workspace, or replace ${reference('vars', piece)}`);
      return reference('vars', piece);
    }
    if (piece.includes(FILE_MARK))
      notes.add(
        `The command sends a file from its disk. Replace ${reference('trigger', 'file')} with a file of the run`,
      );
    return asLiteral(piece).replaceAll(FILE_MARK, reference('trigger', 'file'));
  }
  return mapTexts(config, (text) => text.split(VARIABLE_MARK).map(convert).join('')) as JsonObject;
}

/** The step that sends what a curl command sends. Nothing in the command is run. */
export function draftFromCurl(command: string): RequestDraft {
  if (command.length > limits.curlBytes)
    throw new Refusal('too_large', `The command is over the limit of ${formatBytes(limits.curlBytes)}`);
  const options = readOptions(shellWords(command.replaceAll(FILE_MARK, '')));
  const notes = new Set(
    options.filter(isLost).map(([name]) => `--${name} was left out, since a step has nothing like it`),
  );
  const address = readAddress(options);
  const data = dataOf(options);
  const isDataInQuery = valuesOf(options, 'get').length > 0;
  const queries = [address.query, isDataInQuery ? data : '', ...valuesOf(options, 'url-query').map(encodePair)];
  const { url, query, credentials } = readQuery(address.url, queries.join('&'));

  const headers: [string, string][] = [];
  let contentType: string | undefined;
  for (const [name, value] of readHeaders(options)) {
    if (/^content-type$/i.test(name)) contentType = value;
    else if (isSecretName(name)) credentials.push(headerCredential(name, value));
    else headers.push([name, value]);
  }
  const user =
    valuesOf(options, 'user').at(-1) ?? (address.userInfo && decodePart(address.userInfo.replaceAll('+', '%2B')));
  if (user && !credentials.some(({ name }) => /^authorization$/i.test(name))) credentials.push(basicCredential(user));

  const content = readBody(options, isDataInQuery ? undefined : data, contentType);
  const method = readMethod(options, content !== undefined || (data !== undefined && !isDataInQuery));
  if (content && hasNoBody(method))
    throw cannotRead(`A step cannot send a body with ${method}. Use -G to put it in the query, or POST`);
  if (content?.contentType) headers.push(['Content-Type', content.contentType]);

  const body = withoutSecrets(content?.body, notes);
  const config = withoutUnset({ url, method, query, headers: objectOf(headers), body, bodyType: content?.bodyType });
  const origin = /^\w+:\/\/[^/]*/.exec(url)?.[0] ?? VARIABLE_MARK;
  const connection = connectionFor(credentials, origin.includes(VARIABLE_MARK) ? undefined : URL.parse(origin)?.origin);
  return { config: withTemplates(config, notes), connection, notes: [...notes] };
}
