import {
  ActionError,
  type Files,
  type HttpRequest,
  Interpolated,
  isFile,
  isJsonStructure,
  isWrittenAsJson,
  messageOf,
  renderFor,
  renderJson,
  toText,
} from '../_sdk/index.ts';
import { encodeMultipart } from '../_sdk/multipart.ts';
import { withBrackets } from './nested-fields.ts';

export const BODY_TYPES = ['auto', 'json', 'form', 'multipart', 'raw', 'file'] as const;

type BodyType = (typeof BODY_TYPES)[number];
type Content = Pick<HttpRequest, 'body' | 'form'> & { contentType?: string; length?: number };

const JSON_TYPE = 'application/json';
const FORM_TYPE = 'application/x-www-form-urlencoded';

const isFields = (body: unknown): body is Record<string, unknown> =>
  typeof body === 'object' && body !== null && !Array.isArray(body) && !(body instanceof Interpolated) && !isFile(body);

/** Text as the author wrote it, with the values of any templates apart. Undefined for a body that is not text. */
function asParts(body: unknown): Interpolated | undefined {
  if (typeof body === 'string') return new Interpolated([body], []);
  return body instanceof Interpolated ? body : undefined;
}

function guessType(body: unknown, declaredType = ''): BodyType {
  if (isFile(body)) return 'file';
  if (asParts(body)) return 'raw';
  if (/multipart\/form-data/i.test(declaredType)) return 'multipart';
  return /x-www-form-urlencoded/i.test(declaredType) ? 'form' : 'json';
}

function toJson(body: unknown, isData: boolean): string {
  // Text that came from a template is a JSON string, unless it is the JSON of an object or a list already.
  if (isData && typeof body === 'string') return isJsonStructure(body) ? body : JSON.stringify(body);
  const parts = asParts(body);
  if (!parts) return JSON.stringify(body);
  const json = renderJson(parts);
  try {
    JSON.parse(json);
    return json;
  } catch (error) {
    throw new ActionError(`The body is not valid JSON: ${messageOf(error)}`);
  }
}

function toForm(body: unknown): Content {
  const parts = asParts(body);
  if (parts) return { body: renderFor(FORM_TYPE, parts) };
  if (!isFields(body)) throw new ActionError('A form body is an object of fields, or text such as a=1&b=2');
  const file = Object.keys(body).find((name) => [body[name]].flat().some(isFile));
  if (file) throw new ActionError(`"${file}" is a file, which a form cannot carry. Use the body type multipart`);
  return { form: body };
}

function toRaw(body: unknown, declaredType: string | undefined): Content {
  const parts = asParts(body) ?? new Interpolated([toText(body)], []);
  const contentType = declaredType ?? (isWrittenAsJson(parts) ? JSON_TYPE : 'text/plain; charset=utf-8');
  return { body: renderFor(contentType, parts), contentType };
}

interface BodyForm {
  type: BodyType;
  /** The Content-Type that the author set, if any. */
  declaredType?: string;
  /** Whether a form's nested fields go as `a[b]=1`, and not as JSON. */
  inBrackets: boolean;
}

/** What to send for a body. */
export function encodeBody(given: unknown, { type, declaredType, inBrackets }: BodyForm, files: Files): Content {
  const isData = given instanceof Interpolated && given.alone;
  const body = isData ? given.values[0] : given;
  if (body === undefined || body === null || body === '') return {};

  switch (type === 'auto' ? guessType(body, declaredType) : type) {
    case 'json':
      return { body: toJson(body, isData), contentType: declaredType ?? JSON_TYPE };
    case 'form':
      return {
        ...toForm(inBrackets && isFields(body) ? withBrackets(body) : body),
        contentType: declaredType ?? FORM_TYPE,
      };
    case 'multipart':
      if (!isFields(body)) throw new ActionError('A multipart body is an object of fields, any of which may be a file');
      return encodeMultipart(inBrackets ? withBrackets(body) : body, files);
    case 'file':
      if (!isFile(body))
        throw new ActionError('The body is not a file. Give one that a trigger or an earlier step made');
      return { body: () => files.open(body), contentType: declaredType ?? body.type, length: body.size };
    default:
      return toRaw(body, declaredType);
  }
}

/** The text that a body with templates in it is sent as. One that is a single template is shown as its value. */
export function previewBody(
  parts: Interpolated,
  { bodyType = 'auto', headers }: Record<string, unknown>,
): string | undefined {
  if (parts.alone) return undefined;
  if (bodyType === 'json') return toJson(parts, false);
  if (bodyType === 'form') return renderFor(FORM_TYPE, parts);
  if (bodyType !== 'auto' && bodyType !== 'raw') return undefined;
  const declared = Object.entries(isFields(headers) ? headers : {}).find(([name]) => /^content-type$/i.test(name));
  return toText(toRaw(parts, toText(declared?.[1]) || undefined).body);
}
