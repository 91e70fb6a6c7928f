import { agentTurn } from '../../plugins/_models/index.ts';
import {
  type Choice,
  type ConnectionContext,
  type ConnectionType,
  connectionTypesOf,
  createHttp,
  messageOf,
  requiresConnection,
} from '../../plugins/_sdk/index.ts';
import {
  type CallableConnection,
  storedAccessToken,
  toCallable,
  unstoredAccessToken,
} from '../engine/oauth/access-tokens.ts';
import { outboundFor } from '../engine/outbound/guard.ts';
import { actions } from '../engine/registry/catalogue.ts';
import { serviceTriggers } from '../engine/registry/service-triggers.ts';
import { credentialOf } from '../engine/steps/credential.ts';
import { Masker } from '../engine/steps/masker.ts';
import type { TestResult } from '../shapes/connections.ts';
import type { Env } from '../store/bindings.ts';
import type { JsonObject } from '../workflow/json.ts';
import { limits } from '../workflow/limits.ts';
import { AGENT_TYPE } from '../workflow/node-type.ts';
import { Refusal } from '../workflow/refusal.ts';
import { keepsConsent } from './connection-grant.ts';
import { type CheckedValues, checkChange, checkValues, requireType } from './connection-values.ts';
import { requireConnection } from './connections.ts';
import type { Requester } from './requester.ts';

// Calls that use a connection outside any run, while a person waits for the answer.

const TIMEOUT_MS = 15_000;
const MESSAGE_LENGTH = 500;

interface Credential extends Pick<CallableConnection, 'settings' | 'secrets' | 'accessToken'> {
  type: ConnectionType<unknown>;
  values: JsonObject;
}

function toCredential(type: string, opened: CheckedValues & Pick<Credential, 'accessToken'>): Credential {
  const { settings, secrets, accessToken } = opened;
  return { type: requireType(type), settings, secrets, accessToken, values: { ...settings, ...secrets } };
}

function unstoredCredential(env: Env, type: string, checked: CheckedValues): Credential {
  const credential = toCredential(type, checked);
  const client = credential.type.oauth?.(credential.values);
  return { ...credential, accessToken: client && unstoredAccessToken(env, client) };
}

/** Both the result and the failure come back with secrets masked. */
async function callWith<Value>(
  env: Env,
  opened: Credential | undefined,
  work: (context: ConnectionContext<unknown>) => Promise<Value>,
): Promise<{ value: Value } | { failure: string }> {
  const masker = new Masker();
  const credential = opened && credentialOf(opened.type, opened, masker);
  const { fetch, admitSocket } = outboundFor(env);
  const controller = new AbortController();
  const { signal } = controller;
  const timedOut = new Promise<never>((_, reject) => signal.addEventListener('abort', () => reject(signal.reason)));
  const timer = setTimeout(() => controller.abort(new Error(`No answer came in ${TIMEOUT_MS / 1000}s`)), TIMEOUT_MS);
  try {
    const http = createHttp({ fetch, signal, limits, credential });
    const value = await Promise.race([timedOut, work({ connection: credential?.values, http, signal, admitSocket })]);
    return { value: masker.value(value) as Value };
  } catch (error) {
    return { failure: masker.text(messageOf(error)).slice(0, MESSAGE_LENGTH).toWellFormed() };
  } finally {
    clearTimeout(timer);
  }
}

async function test(env: Env, credential: Credential): Promise<TestResult> {
  const { type } = credential;
  if (!type.test) throw new Refusal('invalid', `A connection of type ${type.type} calls nothing, so it has no test`);
  const result = await callWith(env, credential, async (context) => {
    await type.test?.(context);
  });
  return 'failure' in result ? { ok: false, message: result.failure } : { ok: true, message: 'The connection works' };
}

export async function storedCredential(requester: Requester, name: string): Promise<Credential> {
  const stored = await requireConnection(requester, name);
  return toCredential(stored.type, toCallable(requester.env, stored));
}

/** Tests a stored connection: as it is, or as it would be with these values. */
export async function testConnection(requester: Requester, name: string, values?: JsonObject): Promise<TestResult> {
  if (!values) return test(requester.env, await storedCredential(requester, name));
  const stored = await requireConnection(requester, name);
  const { env } = requester;
  const checked = checkChange(env, stored, values);
  const changed = unstoredCredential(env, stored.type, checked);
  const hasTokens = keepsConsent(changed.type, stored, checked);
  return test(env, hasTokens ? { ...changed, accessToken: storedAccessToken(env, stored) } : changed);
}

export const testValues = (env: Env, type: string, values: JsonObject) =>
  test(env, unstoredCredential(env, type, checkValues(requireType(type), values)));

export async function loadOptions(
  requester: Requester,
  { type, field, connection, config }: { type: string; field: string; connection?: string; config: JsonObject },
): Promise<Choice[]> {
  const action = (type === AGENT_TYPE ? agentTurn : actions.get(type)) ?? serviceTriggers.get(type);
  const load = action?.options && Object.hasOwn(action.options, field) ? action.options[field] : undefined;
  if (!action || !load) throw new Refusal('not_found', `The node type "${type}" loads no options for "${field}"`);
  if (!connection && requiresConnection(action)) throw new Refusal('bad_request', 'Choose a connection first');

  const credential = connection ? await storedCredential(requester, connection) : undefined;
  if (credential && !connectionTypesOf(action).some((accepted) => accepted.type === credential.type.type))
    throw new Refusal('bad_request', `"${connection}" is of type ${credential.type.type}, which ${type} does not use`);
  const result = await callWith(requester.env, credential, (context) => load(context, config));
  if ('failure' in result) throw new Refusal('invalid', `The options could not be loaded. ${result.failure}`);
  return result.value;
}
