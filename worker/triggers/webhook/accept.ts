import { BodyError, groupPairs, messageOf } from '../../../plugins/_sdk/index.ts';
import { callRun } from '../../engine/client/runs.ts';
import type { DeliveryOutcome } from '../../workflow/delivery.ts';
import { parseDuration } from '../../workflow/duration.ts';
import { summarizeIssues } from '../../workflow/issues.ts';
import { isRefusal, Refusal } from '../../workflow/refusal.ts';
import { pathForRun } from '../../workflow/webhook-path.ts';
import { declaredSize } from '../body/raw.ts';
import { type Arrival, Intake } from '../delivery/intake.ts';
import type { Target } from '../target.ts';
import { acknowledge, answerWithReply, answerWithResult } from './answer.ts';
import { answerPreflight, isPreflight } from './cors.ts';
import { headersForRun, withoutCredentials } from './headers.ts';
import { checkPayload } from './payload.ts';
import { pathUnderHook, ROW_BYTES, recordRequest } from './record.ts';
import { readSettings, type WebhookSettings } from './settings.ts';
import { contextFor, type SchemeContext, verify } from './verify.ts';

export const notPublished = () =>
  new Refusal('not_found', 'No published workflow has a webhook at this address. Publish it, and check the address');

/** How a delivery proves itself, apart from the trigger's scheme. */
export interface Credentials {
  /** Whether it has been verified before: by this instance when it first came, or by one that relays it. */
  isVouchedFor(): Promise<boolean>;
  /** Throws a refusal unless the request carries a key that may start this workspace's workflows. */
  requireKey(): Promise<void>;
}

export interface Redelivery {
  /** When it first came, which is what a signed timestamp is compared with. */
  firstReceivedAt: number;
  /** Start a new run, although the sender's id has started one. */
  repeat: boolean;
}

/** A delivery to a webhook, from its checks to its answer. The cheapest check comes first. */
export class WebhookIntake extends Intake {
  /** Unset for a draft that cannot be used yet. */
  readonly settings?: WebhookSettings;
  /** How it ended. */
  result: { outcome: DeliveryOutcome; reason?: string } = { outcome: 'accepted' };
  readonly #problem?: string;
  readonly #headers: [string, string][];
  readonly #redelivery?: Redelivery;
  #isVerified = false;

  constructor(arrival: Arrival, target: Target, redelivery?: Redelivery) {
    super(arrival, target);
    const settings = readSettings(target.node);
    if (Array.isArray(settings)) this.#problem = summarizeIssues(settings);
    else this.settings = settings;
    const named = this.settings?.scheme?.credentialHeaders?.(this.settings.schemeSettings) ?? [];
    // While the settings cannot be read, neither can the name of the header that holds the credential.
    this.#headers = withoutCredentials(arrival.request.headers, named).filter(
      ([name]) => this.settings || name.startsWith('content-'),
    );
    this.#redelivery = redelivery;
  }

  /** Never throws: a refusal is logged and answered. */
  async answer(credentials: Credentials): Promise<Response> {
    try {
      return await this.#accept(credentials);
    } catch (error) {
      return this.#refuse(error);
    }
  }

  async #accept(credentials: Credentials): Promise<Response> {
    const { settings, target, arrival } = this;
    if (isPreflight(arrival.request)) return answerPreflight(arrival.request, settings?.cors);
    const isExpected = target.published || target.listeningUntil;
    if (!isExpected && !settings?.scheme?.handshake) throw notPublished();
    this.refuseIfOff();
    if (!settings) throw new Refusal('unavailable', `The trigger's settings are not valid: ${this.#problem}`);
    this.checkSizeAndRate({ isSigned: settings.scheme?.signsBody ?? false });

    const context = settings.scheme && (await contextFor(this, settings));
    if (!(await credentials.isVouchedFor())) await this.#authenticate(settings, credentials, context);
    this.#isVerified = true;

    const handshake = context && settings.scheme?.handshake?.(context);
    if (handshake) {
      this.result = { outcome: 'handshake' };
      this.logLater('handshake', () => this.#record());
      return Response.json(handshake);
    }
    if (!isExpected) throw notPublished();
    const response = await this.#deliver(settings, this.#deliveryId(settings, context));
    if (response.status !== 202 || !settings.scheme?.needsStatus200) return response;
    return new Response(response.body, { status: 200, headers: response.headers });
  }

  async #authenticate({ auth, scheme }: WebhookSettings, credentials: Credentials, context?: SchemeContext) {
    if (scheme && context)
      await verify(this, scheme, { ...context, now: this.#redelivery?.firstReceivedAt ?? context.now });
    else if (auth !== 'none') await credentials.requireKey();
  }

  #deliveryId({ scheme, idHeader }: WebhookSettings, context?: SchemeContext): string | undefined {
    if (this.#redelivery?.repeat) return undefined;
    const { headers } = this.arrival.request;
    const ids = [
      idHeader && headers.get(idHeader),
      context && scheme?.deliveryId?.(context),
      headers.get('idempotency-key'),
    ];
    return ids.find((id) => (typeof id === 'string' && id !== '') || typeof id === 'number')?.toString();
  }

  async #deliver(settings: WebhookSettings, deliveryId?: string): Promise<Response> {
    const { env, request } = this.arrival;
    const { published, workspaceId } = this.target;
    if (deliveryId) this.identifyBy(deliveryId);
    const input = {
      method: request.method,
      path: pathForRun(pathUnderHook(request.url)),
      headers: headersForRun(this.#headers),
      query: groupPairs(new URL(request.url).searchParams),
      body: await this.#readPayload(settings, deliveryId !== undefined),
    };
    if (!published) {
      await this.capture(input, await this.#record());
      this.result = { outcome: 'captured' };
      return Response.json({ captured: true, message: 'Kept as a sample. Publish the workflow to start runs' });
    }

    const respond = this.#redelivery ? 'ack' : settings.respond;
    const waitMs = parseDuration(settings.wait) ?? 0;
    const reason = this.#redelivery && 'Delivered again from the log';
    const run = await this.start(
      published,
      input,
      { ...(await this.#record()), reason },
      respond === 'result' ? waitMs : 0,
    );
    if (respond === 'node') return answerWithReply(env, workspaceId, run.id, waitMs);
    return respond === 'result' ? answerWithResult(run) : acknowledge(run);
  }

  async #readPayload({ schema }: WebhookSettings, hasId: boolean): Promise<unknown> {
    const { published, workspaceId } = this.target;
    try {
      const body = await this.parseBody();
      // A sample is what a schema is made from, so it need not match the old one.
      if (published) await checkPayload(body, schema);
      return body;
    } catch (error) {
      // An event that was accepted gets its first answer, even if the schema has changed since.
      const mayBeRepeat = hasId && published && this.raw && (isRefusal(error) || error instanceof BodyError);
      if (mayBeRepeat && (await callRun(this.arrival.env, this.runId, (run) => run.find(workspaceId)))) return null;
      throw error;
    }
  }

  #record() {
    return recordRequest(this, this.#headers, this.#isVerified);
  }

  async #refuse(error: unknown): Promise<Response> {
    const { request, answerError } = this.arrival;
    const response = answerError(error);
    const { status } = response;
    const isExplained = isRefusal(error) || error instanceof BodyError;
    const reason = isExplained
      ? [error.message, error.cause && messageOf(error.cause)].filter(Boolean).join(': ')
      : "Something went wrong on our side. The server's log has the cause";
    this.result = { outcome: 'refused', reason };
    if (status === 429 || status === 503) response.headers.set('retry-after', status === 429 ? '1' : '60');

    // A small body is kept, so that the event can be delivered from the log once the cause is mended.
    const isSmall = (declaredSize(request) ?? Number.POSITIVE_INFINITY) <= ROW_BYTES;
    if (isSmall && !request.bodyUsed && !isPreflight(request)) await this.readBody().catch(() => undefined);
    this.logLater('refused', async () => ({ status, reason, ...(await this.#record()) }));
    return response;
  }
}
