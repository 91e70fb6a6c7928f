import { formatPath, type JsonObject, valueAt } from '../json.ts';
import { asLiteral, FORM_TYPE, hasNoBody, objectOf, type RequestDraft, withoutUnset } from './draft.ts';
import { entriesOf, firstLine, listOf, type OpenApiDocument, textOf } from './openapi-document.ts';
import { readSecurity } from './openapi-security.ts';
import { fieldsOf, ValueMaker } from './openapi-values.ts';

/** An input that a draft has only when it is asked for. */
export interface OptionalInput {
  /** Its place and its name, such as `query.state` or `body.labels`. */
  id: string;
  description: string;
}

export interface OperationDraft extends RequestDraft {
  optional: OptionalInput[];
}

interface Input extends OptionalInput {
  in: string;
  name: string;
  schema: JsonObject;
  isRequired: boolean;
  /** What joins a list into one value, where its name is not repeated. */
  separator?: string;
  inBrackets?: boolean;
}

/** The specification says to ignore parameters of these names. */
const OWN_HEADERS = /^(accept|content-type|content-length|authorization)$/i;
const SEPARATORS: Record<string, string> = { form: ',', simple: ',', spaceDelimited: ' ', pipeDelimited: '|' };
const PREFERRED_TYPES = [/^application\/json/, /[/+]json\b/, /x-www-form-urlencoded/, /multipart\/form-data/, /./];

/** Empty or relative where the document does not say where the API is. */
function serverOf(servers: unknown): string {
  const urls = listOf(servers).map((server) =>
    (textOf(valueAt(server, ['url'])) ?? '').replace(/\{([^{}]+)\}/g, (whole, name: string) =>
      String(valueAt(server, ['variables', name, 'default']) ?? whole),
    ),
  );
  const [first = ''] = urls;
  const secure = first.replace(/^(http:)?\/\//, 'https://');
  return (first.startsWith('//') || urls.includes(secure) ? secure : first).replace(/\/+$/, '');
}

function toInput(document: OpenApiDocument, parameter: JsonObject): Input {
  const [place, name] = [String(parameter.in), String(parameter.name)];
  const schema = document.resolve(parameter.schema);
  const style = textOf(parameter.style) ?? (place === 'query' ? 'form' : 'simple');
  const isRepeated = place === 'query' && (parameter.explode ?? style === 'form') === true;
  return {
    id: `${place}.${name}`,
    in: place,
    name,
    description: firstLine(parameter.description),
    schema,
    isRequired: parameter.required === true || place === 'path',
    separator: schema.type === 'array' && !isRepeated ? SEPARATORS[style] : undefined,
    inBrackets: style === 'deepObject',
  };
}

function readBody(document: OpenApiDocument, requestBody: JsonObject) {
  const types = entriesOf(requestBody.content);
  const [chosen] = PREFERRED_TYPES.flatMap((pattern) => types.filter(([type]) => pattern.test(type)));
  if (!chosen) return undefined;
  const [written, media] = chosen;
  const contentType = written.includes('*') ? 'application/json' : written;
  const schema = document.resolve(valueAt(media, ['schema']));
  const bodyType = contentType.startsWith(FORM_TYPE)
    ? 'form'
    : contentType.startsWith('multipart/form-data')
      ? 'multipart'
      : undefined;
  const hasFields = bodyType !== undefined || /[/+]json\b/.test(contentType);
  const inputs = (hasFields ? fieldsOf(document, schema) : []).map(
    (field): Input => ({
      ...field,
      id: `body.${field.name}`,
      in: 'body',
      description: firstLine(field.schema.description),
      inBrackets: valueAt(media, ['encoding', field.name, 'style']) === 'deepObject',
    }),
  );
  const isEmptyForm = bodyType !== undefined && inputs.length === 0 && requestBody.required !== true;
  if (isEmptyForm) return undefined;
  return {
    inputs,
    bodyType,
    schema,
    contentType: bodyType || contentType === 'application/json' ? undefined : contentType,
  };
}

function valueOfInput(maker: ValueMaker, { in: place, name, schema, separator }: Input): unknown {
  if (!separator) return maker.valueFor(schema, [name]);
  maker.templated.add(name);
  const list = formatPath(['trigger', name]);
  return `{{ ${list}${place === 'path' ? '.' : '?.'}join(${JSON.stringify(separator)}) }}`;
}

/** The step for one operation, with its required inputs and the optional ones whose ids are in `include`. */
export function draftFromOperation(
  document: OpenApiDocument,
  id: string,
  include: readonly string[] = [],
): OperationDraft {
  const { method, path, item, operation } = document.find(id);
  const notes: string[] = [];
  const server = serverOf([operation, item, document.root].find(({ servers }) => listOf(servers).length > 0)?.servers);
  const baseUrl = /^https?:\/\/[^{}]+$/.test(server) ? server : undefined;
  if (!baseUrl)
    notes.push('The document does not say where the API is. Complete the URL, or give the connection a base URL');
  const security = readSecurity(document, operation, baseUrl);
  if (security.note) notes.push(security.note);

  const parameters = [...listOf(item.parameters), ...listOf(operation.parameters)].map((each) =>
    document.resolve(each),
  );
  const requestBody = document.resolve(operation.requestBody);
  const content = hasNoBody(method) ? undefined : readBody(document, requestBody);
  for (const { $ref } of [...parameters, requestBody, content?.schema ?? {}])
    if (typeof $ref === 'string') notes.push(`${$ref} is not in the document, so what it describes was left out`);
  if (hasNoBody(method) && requestBody.required)
    notes.push(`The body was left out, since a step cannot send one with ${method}`);

  // An operation's parameter replaces its path's one of the same name.
  const described = parameters.filter(({ name }) => name !== undefined).map((each) => toInput(document, each));
  const inputs = [...new Map(described.map((input) => [input.id, input])).values()]
    .filter((input) => !(input.in === 'header' && OWN_HEADERS.test(input.name)))
    .filter((input) => input.in === 'path' || !security.names.includes(input.name.toLowerCase()))
    .concat(content?.inputs ?? []);
  for (const input of inputs)
    if (input.in === 'cookie' && input.isRequired)
      notes.push(`The operation needs the cookie "${input.name}". Add a Cookie header`);
  const optional = inputs.filter((input) => !input.isRequired && input.in !== 'cookie');
  const unknown = include.find((wanted) => !inputs.some((input) => input.id === wanted));
  if (unknown) notes.push(`The operation has no input "${unknown}"`);

  const maker = new ValueMaker(document);
  const chosen = inputs.filter((input) => input.isRequired || include.includes(input.id));
  const fieldsIn = (place: string) =>
    chosen
      .filter((input) => input.in === place)
      .map((input): [string, unknown] => [input.name, valueOfInput(maker, input)]);
  // Some documents tell two operations of one path apart by a fragment.
  const pieces = (server + path.replace(/#.*/s, '')).split(/\{([^{}]+)\}/);
  const url = pieces.map((piece, index) => {
    if (index % 2 === 0) return asLiteral(piece);
    const input = chosen.find(({ id: inputId }) => inputId === `path.${piece}`);
    return input?.separator ? valueOfInput(maker, input) : maker.templateFor([piece]);
  });
  const headers = fieldsIn('header');
  if (content?.contentType) headers.push(['Content-Type', asLiteral(content.contentType)]);
  const config = withoutUnset({
    url: url.join(''),
    method,
    query: objectOf(fieldsIn('query')),
    headers: objectOf(headers),
    body: content && (content.inputs.length > 0 ? Object.fromEntries(fieldsIn('body')) : maker.templateFor(['body'])),
    bodyType: content?.bodyType,
    nestedFields: chosen.some(({ inBrackets }) => inBrackets) ? 'brackets' : undefined,
  });
  if (maker.templated.size > 0)
    notes.unshift(`Choose the values for ${[...maker.templated].join(', ')}. For now they are read from the trigger`);

  return {
    config,
    label: firstLine(operation.summary) || undefined,
    connection: security.connection,
    notes,
    optional: optional.map((input) => ({ id: input.id, description: input.description })),
  };
}
