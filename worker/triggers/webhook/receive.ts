import type { DeliveryRow } from '../../store/deliveries.ts';
import type { TriggerAddress } from '../../store/triggers.ts';
import { webhookTrigger } from '../../workflow/builtins/triggers.ts';
import { Refusal } from '../../workflow/refusal.ts';
import { answerWhileDraining } from '../body/drain.ts';
import type { Arrival } from '../delivery/intake.ts';
import { findTarget } from '../target.ts';
import { notPublished, WebhookIntake } from './accept.ts';
import { corsHeaders, isPreflight } from './cors.ts';
import { RELAY_KEY_HEADER } from './headers.ts';
import { openRecordedBody, readRecordedHead } from './record.ts';

/** Throws a refusal unless an Authorization header's value is a key of this workspace with this permission. */
export type KeyCheck = (
  authorization: string | null,
  workspaceId: string,
  permission: 'trigger' | 'write',
) => Promise<void>;

export async function receiveWebhook(arrival: Arrival, address: TriggerAddress, checkKey: KeyCheck): Promise<Response> {
  const { env, request } = arrival;
  const target = await findTarget(env, address, webhookTrigger.type);
  if (!target) return answerWhileDraining(request, arrival.answerError(notPublished()));

  const intake = new WebhookIntake(arrival, target);
  const response = await intake.answer({
    requireKey: () => checkKey(request.headers.get('authorization'), target.workspaceId, 'trigger'),
    async isVouchedFor() {
      const key = request.headers.get(RELAY_KEY_HEADER);
      // A key that may edit the workflow could remove its authentication anyway.
      if (key) await checkKey(`Bearer ${key}`, target.workspaceId, 'write');
      return Boolean(key);
    },
  });
  const { outcome } = intake.result;
  for (const [name, value] of Object.entries(corsHeaders(request, intake.settings?.cors)))
    response.headers.set(name, value);
  if (outcome === 'accepted' && !isPreflight(request)) response.headers.set('runnel-run-id', intake.runId);
  return outcome === 'refused' ? answerWhileDraining(request, response) : response;
}

/** Puts a logged request through the trigger as it is now. One that was never verified has to pass this time. */
export async function redeliverWebhook(arrival: Omit<Arrival, 'request' | 'receivedAt'>, row: DeliveryRow) {
  const { env } = arrival;
  const target = await findTarget(env, row, webhookTrigger.type);
  if (!target || !row.request) throw notPublished();
  const { method, size, verified } = row.request;
  const { path, query, headers } = await readRecordedHead(env, row.id, row.request);
  const body = await openRecordedBody(env, row);
  const url = `https://redelivery.invalid/hooks/workflow/node${path}${query}`;
  const request = new Request(url, { method, headers, body: size ? body : null });
  request.headers.set('content-length', String(size));

  const redelivery = { firstReceivedAt: row.receivedAt, repeat: row.runId !== null };
  const intake = new WebhookIntake({ ...arrival, request, receivedAt: Date.now() }, target, redelivery);
  await intake.answer({
    isVouchedFor: async () => verified,
    async requireKey() {
      throw new Refusal('unauthorized', 'Its API key was never accepted, and keys are not kept. Have it sent again');
    },
  });
  const { outcome, reason = null } = intake.result;
  return { outcome, reason, runId: outcome === 'accepted' ? intake.runId : null };
}
