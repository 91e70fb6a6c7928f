import { Unconvertible } from '../../source/unconvertible.ts';
import type { NodeContext } from '../../steps/context.ts';
import { defineConverter } from '../../steps/converter.ts';
import type { Item } from '../../steps/item.ts';
import { forOneItem } from '../../steps/loop.ts';
import { type Action, type Made, type MadeList, perItem } from '../../steps/per-item.ts';
import { type Code, type Fields, isFields, js, typed, type Value, withFields } from '../../syntax/code.ts';
import { drawPages, type Page } from './pagination.ts';
import { bodyOf, connectionOf, oldPartsOf, sectionOf } from './request-parts.ts';

const DEFAULT_TIMEOUT_MS = 300_000;
const LONGEST_TIMEOUT_MS = 600_000;

interface Reading {
  format: 'autodetect' | 'json' | 'text' | 'file';
  isFull: boolean;
  neverFails: boolean;
  /** The field for text, or the name of the file. */
  name: string;
  /** A list in the body becomes items. */
  splits: boolean;
}

function readingOf({ parameters, version }: NodeContext): Reading {
  if (version >= 3) {
    const response = parameters.within('options.response.response');
    const format = response.choice('responseFormat', ['autodetect', 'json', 'text', 'file']);
    const name = response.text('outputPropertyName', 'data');
    return {
      format,
      name,
      isFull: response.flag('fullResponse'),
      neverFails: response.flag('neverError'),
      splits: true,
    };
  }
  const format = parameters.choice('responseFormat', ['json', 'string', 'file']);
  return {
    format: format === 'string' ? 'text' : format,
    name: parameters.text('dataPropertyName', 'data'),
    isFull: parameters.flag('options.fullResponse'),
    neverFails: parameters.flag('options.ignoreResponseCode'),
    splits: parameters.flag('options.splitIntoItems'),
  };
}

function itemsOf(output: Code, item: Item, { format, name, isFull, splits }: Reading): Made | MadeList {
  const body = js`${output}.body`;
  const full = { headers: js`${output}.headers`, statusCode: typed('number', js`${output}.status`) };
  if (format === 'file') return { json: isFull ? full : item.json, binary: { [name]: body } };
  if (format === 'text') return { json: { [name]: js`${body} ?? ""`, ...(isFull && full) } };
  // Whether the answer is a file shows only in the run.
  const binary = format === 'autodetect' ? { [name]: body } : undefined;
  if (isFull) return { json: { body, ...full, data: js`typeof ${body} === "string" ? ${body} : undefined` }, binary };
  if (!splits) return { json: js`${body} ?? {}` };
  return { list: js`toItems(${body})`, each: (json) => ({ json, binary }) };
}

const isEmpty = (value: Value) =>
  value === undefined || value === '' || (isFields(value) && Object.keys(value).length === 0);

function merged(base: Value, more: Value): Value {
  if (isEmpty(more)) return isEmpty(base) ? undefined : base;
  return isFields(more) ? withFields(base, more) : js`{ ...${base}, ...${more} }`;
}

function configOf(node: NodeContext, item: Item, reading: Reading, page?: Page): Fields {
  const { parameters, version } = node;
  const parts =
    version >= 3
      ? {
          query: sectionOf(parameters, 'Query', item),
          headers: sectionOf(parameters, 'Headers', item),
          ...bodyOf(parameters, item),
        }
      : oldPartsOf(parameters, item);
  const method = item.optional(parameters.raw(version >= 3 ? 'method' : 'requestMethod'));
  const body = isEmpty(page?.body) ? parts.body : merged(parts.body, page?.body);
  const isSafe = method === undefined || method === 'GET' || method === 'HEAD';
  if (isSafe && !isEmpty(body)) throw new Unconvertible('It sends a body with GET, which a request here cannot');

  const namesType = isFields(parts.headers) && Object.keys(parts.headers).some((name) => /^content-type$/i.test(name));
  const headers = merged(
    parts.headers,
    namesType || !parts.contentType ? undefined : { 'content-type': parts.contentType },
  );
  const url = item.optional(parameters.raw('url'));
  const query = merged(parts.query, page?.query);
  const follows =
    version >= 3
      ? parameters.flag('options.redirect.redirect.followRedirects', true)
      : parameters.flag('options.followRedirect', true);
  return {
    url: page?.url === undefined ? url : js`loop.index === 0 ? ${url} : ${page.url}`,
    method,
    query: page?.url !== undefined && query ? js`loop.index === 0 ? ${query} : {}` : query,
    headers: merged(headers, page?.headers),
    body: isSafe ? undefined : body,
    bodyType: isSafe || body === undefined ? undefined : parts.bodyType,
    acceptStatuses: reading.neverFails ? ['3xx', '4xx', '5xx'] : undefined,
    responseType: reading.format === 'autodetect' ? undefined : reading.format,
    followRedirects: follows ? undefined : false,
  };
}

function noteDifferences(node: NodeContext): void {
  const { parameters } = node;
  parameters.ignore(
    'curlImport',
    'infoMessage',
    'httpVariantWarning',
    'options.redirect.redirect.maxRedirects',
    'options.followAllRedirects',
    'options.lowercaseHeaders',
  );
  if (parameters.flag('provideSslCertificates'))
    throw new Unconvertible('It sends a client certificate, which a request here cannot');
  if (parameters.flag('options.allowUnauthorizedCerts') || parameters.flag('allowUnauthorizedCerts'))
    node.note('attention', "It accepted any certificate. Here the service's certificate has to be valid");
  if (
    parameters.raw('options.batching') ??
    parameters.raw('options.batchInterval') ??
    parameters.raw('options.batchSize')
  )
    node.note('attention', 'It paused between batches of requests. Here they go one after another, without a pause');
}

export default defineConverter({
  kinds: ['httpRequest'],
  convert(node) {
    noteDifferences(node);
    const reading = readingOf(node);
    const timeoutMs = Math.min(
      node.parameters.number('options.timeout', DEFAULT_TIMEOUT_MS) || DEFAULT_TIMEOUT_MS,
      LONGEST_TIMEOUT_MS,
    );
    const connection = connectionOf(node);
    const request = (page?: (item: Item) => Page): Action => ({
      type: 'http/request',
      connection,
      timeout: `${timeoutMs / 1000}s`,
      config: (item) => configOf(node, item, reading, page?.(item)),
      gives: (output, item) => itemsOf(output, item, reading),
      error: (message) => ({ message, status: js`Number(${message}.match(/\\b[45]\\d\\d\\b/)?.[0]) || undefined` }),
      pin: (items) =>
        reading.splits && !reading.isFull && /autodetect|json/.test(reading.format)
          ? { status: 200, headers: {}, body: items }
          : undefined,
    });
    const paginates =
      node.parameters.has('options.pagination.pagination') &&
      node.parameters.raw('options.pagination.pagination.paginationMode') !== 'off';
    if (!paginates) return perItem(node, request());
    return forOneItem(node, (one) => drawPages(node, one, (pass, page) => perItem(node, request(page), pass)));
  },
});
