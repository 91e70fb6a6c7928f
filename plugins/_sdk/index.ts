export { z } from 'zod';
export {
  type Action,
  type ActionContext,
  type Choice,
  connectionTypesOf,
  defineAction,
  requiresConnection,
  Suspension,
  type ValueLimits,
} from './action.ts';
export { joinBytes, readBytes } from './body/bytes.ts';
export { inCharsetOf } from './body/encode-text.ts';
export { decodeName, encodedNameIn } from './body/encoded-name.ts';
export { BodyError } from './body/errors.ts';
export { parseExactJson, parseJson } from './body/json.ts';
export { headerText, headerValue } from './body/runtime.ts';
export { charsetOf, decodeText, isJsonType, isTextType, markedEncoding, mediaTypeOf } from './body/text.ts';
export { listAtPath, valueAtPath } from './body-path.ts';
export type { Codec, CodecContext } from './codec.ts';
export { nameColumns } from './columns.ts';
export { type ConnectionContext, type ConnectionType, defineConnection } from './connection.ts';
export { parseSetCookie } from './cookies.ts';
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
export type { PluginHost, Settings } from './host.ts';
export { baseUrlOf, type Credential, createHttp, type Http, type HttpHost, type HttpRequest } from './http.ts';
export { retryAfterMs } from './http-errors.ts';
export type {
  InterceptedRun,
  InterceptedStep,
  Interceptor,
  RunInterceptor,
  RunReport,
  StepReport,
} from './interceptor.ts';
export {
  escapeHtml,
  Interpolated,
  isJsonStructure,
  isWrittenAsJson,
  percentDecoded,
  renderFor,
  renderHtml,
  renderJson,
  renderUrl,
  toText,
} from './interpolated.ts';
export type { KeyValues, StoreAnswer, StoreChange } from './key-value.ts';
export { nextLinkOf } from './link-header.ts';
export { type AccessTokenSource, isUsable, type OAuthClient, type Tokens } from './oauth-client.ts';
export { addressField, clientIdField, defineOAuthConnection, oauthFields, scopesField } from './oauth-connection.ts';
export { allPages, collectPages, limitField, PAGING_TIMEOUT_MS } from './paging.ts';
export { type Paging, pagingField } from './paging-settings.ts';
export { groupPairs, toPairs } from './pairs.ts';
export { path } from './path.ts';
export { loadPatternMatcher } from './patterns/load.ts';
export { definePlugin, type Plugin, type Starter } from './plugin.ts';
export { type Page, type PagePosition, readPages, readPagesWith } from './read-pages.ts';
export type { PluginRoute, RouteContext } from './route.ts';
export type { SavedLists } from './saved-lists.ts';
export { secretFieldsOf, secretsOf, toBase64 } from './secrets.ts';
export { bearer, maybe, parseAnswer, type Service, serviceFields, textAt, withoutBlanks } from './service.ts';
export {
  defineTrigger,
  type FoundItem,
  type PollContext,
  type PollPage,
  type RegistrationContext,
  type Trigger,
} from './trigger.ts';
export { parseTime, readTime, TIME_HINT } from './values/time.ts';
export { describeMisreadZone } from './values/zones.ts';
export { defineWebhookScheme, type WebhookContext, WebhookRefusal, type WebhookScheme } from './webhook.ts';
