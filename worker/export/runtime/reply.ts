import {
  defineAction,
  fileSchema,
  headerValue,
  Interpolated,
  inCharsetOf,
  isFile,
  isWrittenAsJson,
  renderFor,
  toPairs,
  toText,
  z,
} from '../../../plugins/_sdk/index.ts';
import { renderHeaders } from '../../../plugins/_sdk/interpolated.ts';
import { isReservedHeader, respondNode } from '../../workflow/builtins/respond.ts';

function impliedType(body: unknown): string {
  if (isFile(body)) return body.type;
  const isPlainText = body instanceof Interpolated && !isWrittenAsJson(body);
  return isPlainText ? 'text/plain; charset=utf-8' : 'application/json';
}

/** Turns the settings of a Respond node into a reply. */
export const buildReply = defineAction({
  slug: 'respond',
  label: respondNode.label,
  description: respondNode.description,
  input: respondNode.input,
  output: z.object({
    status: z.number(),
    headers: z.array(z.tuple([z.string(), z.string()])),
    body: z.union([z.string(), fileSchema, z.null()]),
  }),
  run({ status, headers: written = {}, body: content }) {
    const allowed = toPairs(renderHeaders(written)).filter(([name]) => !isReservedHeader(name));
    const headers = new Headers(allowed.map(([name, text]): [string, string] => [name, headerValue(text)]));
    const value = content instanceof Interpolated && content.alone ? content.values[0] : content;
    if (value === undefined || value === null || value === '') return { status, headers: [...headers], body: null };

    const body = typeof value === 'string' ? new Interpolated([value], []) : value;
    const type = headers.get('content-type') ?? impliedType(body);
    headers.set('content-type', type);
    if (isFile(body)) return { status, headers: [...headers], body };
    const text = body instanceof Interpolated ? renderFor(type, body) : toText(body);
    // Fails the step, and not the answer, if the charset lacks a character.
    inCharsetOf(type, text);
    return { status, headers: [...headers], body: text };
  },
});
