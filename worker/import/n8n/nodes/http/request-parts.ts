import type { Parameters } from '../../source/parameters.ts';
import { Unconvertible } from '../../source/unconvertible.ts';
import type { Attached, NodeContext } from '../../steps/context.ts';
import type { Item } from '../../steps/item.ts';
import { Code, type Fields, js, type Value } from '../../syntax/code.ts';

// What an HTTP Request node sends, in the fields of `http/request`.

export interface Body {
  body?: Value;
  bodyType?: string;
  contentType?: Value;
}

/** Rows of {name, value} as an object. In a query or a form, a name that comes twice keeps both values. */
export function pairsOf(rows: Parameters[], item: Item, repeats = false): Value {
  const fields: Fields = {};
  const computed: Code[] = [];
  for (const row of rows) {
    const name = item.text(row.raw('name'));
    const isFile = row.text('parameterType', 'formData') === 'formBinaryData';
    const value = isFile ? item.file(row.raw('inputDataFieldName')) : item.value(row.raw('value', ''));
    if (name instanceof Code) computed.push(js`{ [${name}]: ${value} }`);
    else if (name) fields[name] = repeats && Object.hasOwn(fields, name) ? [fields[name], value].flat() : value;
  }
  return computed.length > 0 ? js`Object.assign(${fields}, ...${computed})` : fields;
}

/** The query or the headers, from version 3. */
export function sectionOf(parameters: Parameters, section: 'Query' | 'Headers', item: Item): Value {
  const rows = section === 'Query' ? 'queryParameters' : 'headerParameters';
  if (!parameters.flag(`send${section}`)) {
    parameters.ignore(rows, `specify${section}`, `json${section}`);
    return {};
  }
  if (parameters.choice(`specify${section}`, ['keypair', 'json']) === 'json')
    return item.parsed(parameters.raw(`json${section}`, ''));
  return pairsOf(parameters.rows(`${rows}.parameters`), item, section === 'Query');
}

export function bodyOf(parameters: Parameters, item: Item): Body {
  if (!parameters.flag('sendBody')) {
    parameters.ignore('contentType', 'specifyBody', 'bodyParameters', 'jsonBody', 'body', 'rawContentType');
    return {};
  }
  const pairs = (repeats: boolean) => pairsOf(parameters.rows('bodyParameters.parameters'), item, repeats);
  switch (parameters.choice('contentType', ['json', 'form-urlencoded', 'multipart-form-data', 'raw', 'binaryData'])) {
    case 'json': {
      const isText = parameters.choice('specifyBody', ['keypair', 'json']) === 'json';
      return { body: isText ? item.parsed(parameters.raw('jsonBody', '')) : pairs(false), bodyType: 'json' };
    }
    case 'form-urlencoded':
      if (parameters.choice('specifyBody', ['keypair', 'string']) === 'keypair')
        return { body: pairs(true), bodyType: 'form' };
      return {
        body: item.text(parameters.raw('body')),
        bodyType: 'raw',
        contentType: 'application/x-www-form-urlencoded',
      };
    case 'multipart-form-data':
      return { body: pairs(true), bodyType: 'multipart' };
    case 'raw':
      return {
        body: item.value(parameters.raw('body')),
        bodyType: 'raw',
        contentType: item.optional(parameters.raw('rawContentType')),
      };
    case 'binaryData':
      return { body: item.file(parameters.raw('inputDataFieldName')), bodyType: 'file' };
  }
}

/** Versions 1 and 2 name everything differently. */
export function oldPartsOf(parameters: Parameters, item: Item): Body & { query: Value; headers: Value } {
  const isJson = parameters.flag('jsonParameters');
  const part = (name: string, repeats = false) =>
    isJson
      ? item.parsed(parameters.raw(`${name}ParametersJson`, ''))
      : pairsOf(parameters.rows(`${name}ParametersUi.parameter`), item, repeats);
  const kind = parameters.choice('options.bodyContentType', ['json', 'form-urlencoded', 'multipart-form-data']);
  const bodyType = { json: 'json', 'form-urlencoded': 'form', 'multipart-form-data': 'multipart' }[kind];
  return { query: part('query', true), headers: part('header'), body: part('body'), bodyType };
}

const GENERIC_TYPES: Record<string, string> = {
  httpHeaderAuth: 'http-header',
  headerAuth: 'http-header',
  httpBearerAuth: 'http-bearer',
  httpBasicAuth: 'http-basic',
  basicAuth: 'http-basic',
  httpQueryAuth: 'http-query',
  queryAuth: 'http-query',
  oAuth2Api: 'oauth2',
  oAuth2: 'oauth2',
  httpCustomAuth: 'http-header',
};

/** The connection for the request's credential. For a service's own, that service's type serves if it is installed. */
export function connectionOf(node: NodeContext, { parameters, source }: Attached = node): string | undefined {
  const authentication = parameters.text('authentication', 'none');
  const [generic, predefined] = [parameters.text('genericAuthType'), parameters.text('nodeCredentialType')];
  if (authentication === 'none') return undefined;
  const kind =
    { genericCredentialType: generic, predefinedCredentialType: predefined }[authentication] ?? authentication;
  if (/digest|oauth1|^aws/i.test(kind))
    throw new Unconvertible(`It signs its requests with ${kind}, which no connection here does`);

  const accepted = node.conversion.destination.catalogue.get('http/request')?.connection?.types ?? [];
  const service = kind.replace(/(OAuth2)?(Api)?$/, '').toLowerCase();
  const ofService = accepted.filter((type) => type.replaceAll('-', '') === service);
  const general = /oauth2/i.test(kind) ? ['oauth2'] : ['http-bearer', 'http-header'];
  const types = Object.hasOwn(GENERIC_TYPES, kind) ? [GENERIC_TYPES[kind] as string] : [...ofService, ...general];
  // A file may still list credentials that the node no longer uses.
  return node.connection(types, { ...source, credentials: { [kind || 'http']: source.credentials[kind] } });
}
