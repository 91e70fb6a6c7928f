export { z } from 'zod';
export {
  type Action,
  type ActionContext,
  connectionTypesOf,
  defineAction,
  Suspension,
  type ValueLimits,
} from './action.ts';
export { joinBytes, readBytes } from './body/bytes.ts';
export { BodyError } from './body/errors.ts';
export { groupPairs, toPairs } from './body/form.ts';
export { parseJson } from './body/json.ts';
export { charsetOf, decodeText, isJsonType, isTextType, markedEncoding, mediaTypeOf } from './body/text.ts';
export { type ConnectionContext, type ConnectionType, defineConnection } from './connection.ts';
export { ActionError, messageOf } from './errors.ts';
export { type FieldOptions, field } from './fields.ts';
export {
  type FileContent,
  type FileReference,
  type Files,
  fileSchema,
  isFile,
  type KeptFile,
  type KeptFiles,
  keptFileSchema,
} from './files.ts';
export { baseUrlOf, createHttp, type Http, type HttpHost, type HttpRequest } from './http.ts';
export { retryAfterMs } from './http-errors.ts';
export {
  escapeHtml,
  Interpolated,
  isWrittenAsJson,
  renderFor,
  renderHtml,
  renderJson,
  renderUrl,
  toText,
} from './interpolated.ts';
export { allPages, collectPages, limitField, PAGING_TIMEOUT_MS } from './paging.ts';
export { path } from './path.ts';
export { definePlugin, type Plugin } from './plugin.ts';
export { bearer, maybe, parseAnswer, type Service, serviceFields, textAt, withoutBlanks } from './service.ts';
export { defineWebhookScheme, type WebhookContext, WebhookRefusal, type WebhookScheme } from './webhook.ts';
