import { ActionError, messageOf } from '../../../plugins/_sdk/index.ts';
import type { Target } from '../target.ts';
import { poll } from './poll.ts';
import { Service, type ServiceHost } from './service.ts';
import { intervalOf, triggerOf } from './settings.ts';
import type { SourceStore } from './source-store.ts';
import { nextPollAt, nextRegistrationAt } from './state.ts';
import { isRegistered, register, unregister, webhookUrlOf } from './webhook.ts';

/** How often a source that does not poll looks at its triggers and its connection. */
const CHECK_EVERY_MS = 10 * 60_000;
/** About an hour of tries. The connection may be gone for good. */
const REMOVAL_ATTEMPTS = 8;
const NO_ADDRESS =
  'This trigger needs a webhook, and this instance has no public address. Set RUNNEL_URL to one that starts with https://';

export interface Outcome {
  /** The targets for which runs were queued, one for each run. */
  queued: Target[];
  error?: string;
}

const NOTHING: Outcome = { queued: [] };

/** Makes one attempt at the service, and records how it went. `work` gives undefined if it had nothing to do. */
async function attempt(
  host: ServiceHost,
  store: SourceStore,
  work: (service: Service) => Promise<Target[] | undefined>,
): Promise<Outcome> {
  try {
    const queued = await work(await Service.open(host, store.state.node));
    const done = queued && { lastAt: Date.now(), found: queued.length };
    store.update({ ...done, failures: 0, error: undefined, retryAfterMs: undefined });
    return { queued: queued ?? [] };
  } catch (failure) {
    const error = messageOf(failure);
    const retryAfterMs = failure instanceof ActionError ? failure.retryAfterMs : undefined;
    store.update({ lastAt: Date.now(), found: 0, failures: store.state.failures + 1, error, retryAfterMs });
    return { queued: [], error };
  }
}

function followAccount(store: SourceStore, { account }: Service): void {
  if (store.state.account !== account) store.startAfresh(account);
}

async function removeWebhook(host: ServiceHost, store: SourceStore, url: string): Promise<Outcome> {
  const outcome = await attempt(host, store, async (service) => {
    await unregister(host.env, store, service, url);
    return undefined;
  });
  if (store.state.failures < REMOVAL_ATTEMPTS) return outcome;
  console.warn(`A webhook that leads to ${url} could not be removed: ${outcome.error}`);
  store.update({ webhook: undefined, failures: 0, error: undefined });
  return NOTHING;
}

function keepWebhook(host: ServiceHost, store: SourceStore, url: string | undefined, isForced: boolean) {
  return attempt(host, store, async (service) => {
    if (!url) throw new ActionError(NO_ADDRESS);
    followAccount(store, service);
    if (isRegistered(host.env, store, url) && !isForced && store.state.failures === 0) return undefined;
    await register(host.env, store, service, url);
    store.update({ hasBegun: true });
    return [];
  });
}

function pollOnce(host: ServiceHost, store: SourceStore, targets: Target[]) {
  return attempt(host, store, async (service) => {
    followAccount(store, service);
    const queued = await poll(store, service, targets);
    store.update({ hasBegun: true });
    return queued;
  });
}

/**
 * Does what is due for the triggers that are switched on: polls, or puts the webhook in place, or removes one that is
 * no longer wanted. It leaves the time of the next round in `nextAt`.
 */
export async function listen(
  host: ServiceHost,
  store: SourceStore,
  targets: Target[],
  isForced: boolean,
): Promise<Outcome> {
  const isDue = (time: number) => isForced || time <= Date.now();
  const planWebhookCheck = () =>
    store.update({ nextAt: nextRegistrationAt(store.state) || Date.now() + CHECK_EVERY_MS });
  const [first] = targets;
  const trigger = first && triggerOf(first.node);
  const url = first && trigger?.webhook && webhookUrlOf(host.env, store.state.id, first);

  const { webhook } = store.state;
  if (webhook && webhook.url !== url) {
    const isFirstTry = webhook.key !== undefined;
    const outcome =
      isFirstTry || isDue(nextRegistrationAt(store.state)) ? await removeWebhook(host, store, webhook.url) : NOTHING;
    if (store.state.webhook) {
      planWebhookCheck();
      return outcome;
    }
  }
  if (!trigger) {
    store.update({ by: undefined, nextAt: Date.now() + CHECK_EVERY_MS });
    return NOTHING;
  }
  if (url || !trigger.poll) {
    store.update({ by: 'webhook' });
    const outcome = isDue(nextRegistrationAt(store.state)) ? await keepWebhook(host, store, url, isForced) : NOTHING;
    planWebhookCheck();
    return outcome;
  }

  const intervalMs = Math.min(...targets.map(({ node }) => intervalOf(node)));
  store.update({ by: 'polling' });
  const outcome = isDue(nextPollAt(store.state, intervalMs)) ? await pollOnce(host, store, targets) : NOTHING;
  store.update({ nextAt: nextPollAt(store.state, intervalMs) });
  return outcome;
}
