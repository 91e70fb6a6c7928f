import {
  type Files,
  type HttpRequest,
  Interpolated,
  isFile,
  isWrittenAsJson,
  renderFor,
  toText,
} from '../_sdk/index.ts';

type Content = Pick<HttpRequest, 'body' | 'form'> & { contentType?: string };

const JSON_TYPE = 'application/json';

/** What to send for a body, given the Content-Type that the author set, if any. */
export function encodeBody(given: unknown, declaredType: string | undefined, files: Files): Content {
  const body = given instanceof Interpolated && given.alone ? given.values[0] : given;
  if (body === undefined || body === null || body === '') return {};
  if (isFile(body)) return { body: () => files.open(body), contentType: declaredType ?? body.type };
  if (typeof body === 'string' || body instanceof Interpolated) {
    const parts = typeof body === 'string' ? new Interpolated([body], []) : body;
    const contentType = declaredType ?? (isWrittenAsJson(parts) ? JSON_TYPE : 'text/plain; charset=utf-8');
    return { body: renderFor(contentType, parts), contentType };
  }
  if (declaredType?.includes('x-www-form-urlencoded') && typeof body === 'object' && !Array.isArray(body)) {
    return { form: { ...body }, contentType: declaredType };
  }
  return { body: toText(body), contentType: declaredType ?? JSON_TYPE };
}
