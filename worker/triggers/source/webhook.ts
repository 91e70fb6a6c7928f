import { createHmac } from 'node:crypto';
import { type ConnectionContext, type RegistrationContext, WebhookRefusal } from '../../../plugins/_sdk/index.ts';
import { isPrivateHost } from '../../engine/outbound/addresses.ts';
import type { Env } from '../../store/bindings.ts';
import { derivedId } from '../../store/ids.ts';
import { Refusal } from '../../workflow/refusal.ts';
import type { Target } from '../target.ts';
import type { Service } from './service.ts';
import type { SourceStore } from './source-store.ts';

/** Where a service can deliver to a source. Undefined when the instance has no public address. */
export function webhookUrlOf(env: Env, source: string, { published }: Target): string | undefined {
  const origin = env.RUNNEL_URL?.replace(/\/+$/, '') || published?.origin || '';
  const url = URL.parse(`${origin}/hooks/services/${source}`);
  return url?.protocol === 'https:' && !isPrivateHost(url.hostname) ? url.href : undefined;
}

/** Derived, so that it is never stored. */
const secretOf = (env: Env, { state }: SourceStore) =>
  createHmac('sha256', env.RUNNEL_AUTH_SECRET).update(`service webhook ${state.id} ${state.account}`).digest('hex');

const keyOf = (env: Env, store: SourceStore, url: string) => derivedId(url, secretOf(env, store));

export const isRegistered = (env: Env, store: SourceStore, url: string) =>
  store.state.webhook?.key === keyOf(env, store, url);

async function contextOf(env: Env, store: SourceStore, url: string) {
  const { webhook, hasBegun } = store.state;
  const own = {
    url,
    secret: secretOf(env, store),
    registration: await store.unseal(webhook?.registration),
    isFirst: !hasBegun,
  };
  return (context: ConnectionContext<unknown>): RegistrationContext => ({ ...context, ...own });
}

export async function register(env: Env, store: SourceStore, service: Service, url: string): Promise<void> {
  const { trigger, input } = service;
  // Noted first, so that a webhook which a crash left half made is still removed.
  store.update({ webhook: { ...store.state.webhook, url } });
  const extend = await contextOf(env, store, url);
  const given = await service.call((context) => trigger.webhook?.register(input, extend(context)));
  const registration = given === undefined ? undefined : await store.seal(given);
  store.update({ webhook: { url, key: keyOf(env, store, url), registration } });
}

export async function unregister(env: Env, store: SourceStore, service: Service, url: string): Promise<void> {
  const { trigger, input } = service;
  // The call may succeed though its answer is lost, so the webhook no longer counts as being in place.
  store.update({ webhook: { ...store.state.webhook, url, key: undefined } });
  const extend = await contextOf(env, store, url);
  await service.call((context) => trigger.webhook?.unregister(input, extend(context)));
  store.update({ webhook: undefined });
}

export interface HookRequest {
  headers: [string, string][];
  body: Uint8Array;
}

/** Checks a delivery, and gives its items with the connection's secrets masked. */
export async function readDelivery(env: Env, store: SourceStore, service: Service, { headers, body }: HookRequest) {
  const { trigger, input, masker } = service;
  const registration = await store.unseal(store.state.webhook?.registration);
  const delivery = { headers: new Headers(headers), body, secret: secretOf(env, store), registration };
  try {
    const items = (await trigger.webhook?.receive(input, delivery)) ?? [];
    return items.map((item) => ({ ...item, data: masker.value(item.data) }));
  } catch (error) {
    if (!(error instanceof Error)) throw error;
    throw new Refusal(error instanceof WebhookRefusal ? 'unauthorized' : 'bad_request', masker.text(error.message));
  }
}
