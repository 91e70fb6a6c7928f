import {
  Interpolated,
  inCharsetOf,
  isFile,
  isWrittenAsJson,
  renderFor,
  toPairs,
  toText,
} from '../../../../plugins/_sdk/index.ts';
import { renderHeaders } from '../../../../plugins/_sdk/interpolated.ts';
import { HEADER_NAME, isReservedHeader, respondNode } from '../../../workflow/builtins/respond.ts';
import { isObject } from '../../../workflow/json.ts';
import { type Reply, storeReply } from '../../journal/reply.ts';
import { StepFailure } from '../../planner/step-failure.ts';
import { handle } from './handler.ts';

const JSON_TYPE = 'application/json';
const TEXT_TYPE = 'text/plain; charset=utf-8';

function checkHeader([name, value]: [string, string]): [string, string] {
  if (!HEADER_NAME.test(name)) throw new StepFailure(`${JSON.stringify(name)} is not a valid header name`);
  if (/[\r\n\0]/.test(value.trim())) throw new StepFailure(`The header "${name}" cannot hold a line break`);
  return [name.toLowerCase(), value.trim()];
}

function encodeBody(given: unknown, declaredType: string | undefined): { body: Reply['body']; type?: string } {
  const body = given instanceof Interpolated && given.alone ? given.values[0] : given;
  if (body === undefined || body === null || body === '') return { body: null };
  if (isFile(body)) return { body, type: body.type };
  if (typeof body !== 'string' && !(body instanceof Interpolated)) return { body: toText(body), type: JSON_TYPE };
  const parts = typeof body === 'string' ? new Interpolated([body], []) : body;
  const type = declaredType ?? (isWrittenAsJson(parts) ? JSON_TYPE : TEXT_TYPE);
  return { body: renderFor(type, parts), type };
}

/** The body that a reply would have. `config` is as written. */
export function previewReplyBody(parts: Interpolated, { headers }: Record<string, unknown>): unknown {
  const declared = toPairs(isObject(headers) ? headers : {}).find(([name]) => name.toLowerCase() === 'content-type');
  return encodeBody(parts, declared?.[1]).body;
}

export const respond = handle(respondNode, async ({ status, headers: given = {}, body: content }, execution) => {
  const checked = toPairs(renderHeaders(given)).map(checkHeader);
  for (const [name] of checked) if (isReservedHeader(name)) execution.log(`A reply cannot set "${name}"`);
  const headers = checked.filter(([name]) => !isReservedHeader(name));
  const declaredType = headers.find(([name]) => name === 'content-type')?.[1];
  const { body, type } = encodeBody(content, declaredType);
  if (type && !declaredType) headers.push(checkHeader(['content-type', type]));
  // Fails the step, and not the answer, if the charset lacks a character.
  if (typeof body === 'string') inCharsetOf(declaredType ?? type, body);
  await storeReply(execution.task.journal, { status, headers, body });
  return { type: 'succeeded', output: null };
});
