import {
  ActionError,
  baseUrlOf,
  type ConnectionContext,
  createHttp,
  type Files,
  type HttpHost,
  messageOf,
  type Trigger,
} from '../../../plugins/_sdk/index.ts';
import { openForCalls } from '../../engine/oauth/access-tokens.ts';
import { filesFor } from '../../engine/object/run-files.ts';
import { outboundFor } from '../../engine/outbound/guard.ts';
import { acceptedConnections } from '../../engine/registry/catalogue.ts';
import { credentialOf } from '../../engine/steps/credential.ts';
import { maskedFiles } from '../../engine/steps/masked-files.ts';
import { Masker } from '../../engine/steps/masker.ts';
import type { Slice } from '../../engine/steps/slice.ts';
import type { Env } from '../../store/bindings.ts';
import { derivedId } from '../../store/ids.ts';
import { isTransient } from '../../store/transient.ts';
import type { JsonObject } from '../../workflow/json.ts';
import { limits } from '../../workflow/limits.ts';
import { inputOf, type SourceNode, triggerOf } from './settings.ts';

const MESSAGE_LENGTH = 1000;

/** What a call to a service may use. */
export interface ServiceHost {
  env: Env;
  workspaceId: string;
  reserve: Slice['reserve'];
}

async function openCredential(host: ServiceHost, node: SourceNode, masker: Masker): Promise<HttpHost['credential']> {
  const trigger = triggerOf(node);
  const accepted = acceptedConnections(trigger);
  const isRequired = trigger.connection !== undefined && !Array.isArray(trigger.connection);
  if (accepted.length === 0 || (!node.connection && !isRequired)) return undefined;
  if (!node.connection) throw new ActionError('The trigger needs a connection. Choose one');
  await host.reserve('platformCalls');
  const connection = await openForCalls(host.env, host.workspaceId, node.connection);
  if (!connection)
    throw new ActionError(`There is no connection named "${node.connection}". Add it, or choose another`);
  const type = accepted.find((candidate) => candidate.type === connection.type);
  if (!type)
    throw new ActionError(
      `The connection "${connection.name}" is of type ${connection.type}, which this trigger does not use`,
    );
  return credentialOf(type, connection, masker);
}

/** A node's trigger with its settings and its connection, ready to be called. */
export class Service {
  readonly trigger: Trigger;
  readonly input: JsonObject;
  readonly masker: Masker;
  readonly #host: ServiceHost;
  readonly #credential: HttpHost['credential'];

  static async open(host: ServiceHost, node: SourceNode): Promise<Service> {
    const masker = new Masker();
    return new Service(host, node, masker, await openCredential(host, node, masker));
  }

  private constructor(host: ServiceHost, node: SourceNode, masker: Masker, credential: HttpHost['credential']) {
    this.trigger = triggerOf(node);
    this.input = inputOf(node);
    this.masker = masker;
    this.#host = host;
    this.#credential = credential;
  }

  /** A hash of whose items the connection gives. */
  get account(): string {
    const values = this.#credential?.values;
    return derivedId(this.trigger.account?.(values) ?? baseUrlOf(values) ?? '');
  }

  /** Ends in time even if the work ignores its signal. A failure is an `ActionError` with no secret in it. */
  async call<Result>(work: (context: ConnectionContext<unknown>) => Result): Promise<Awaited<Result>> {
    const { env, reserve } = this.#host;
    const { fetch, admitSocket } = outboundFor(env, () => reserve('subrequests'));
    const controller = new AbortController();
    const { signal } = controller;
    const timedOut = new Promise<never>((_, reject) => signal.addEventListener('abort', () => reject(signal.reason)));
    const tooSlow = new ActionError(`No answer came in ${limits.pollMs / 1000}s`, { retry: true });
    const timer = setTimeout(() => controller.abort(tooSlow), limits.pollMs);
    try {
      const credential = this.#credential;
      const http = createHttp({ fetch, signal, limits, credential });
      return await Promise.race([timedOut, work({ connection: credential?.values, http, signal, admitSocket })]);
    } catch (error) {
      const message = this.masker.text(messageOf(error)).slice(0, MESSAGE_LENGTH).toWellFormed();
      const { retry, retryAfterMs, status } =
        error instanceof ActionError ? error : new ActionError('', { retry: isTransient(error) });
      throw new ActionError(message, { retry, retryAfterMs, status });
    } finally {
      clearTimeout(timer);
    }
  }

  /** What the run of an item gets as `trigger`, or undefined if the item is to start none. */
  async complete(data: unknown, { runId, isNew }: { runId: string; isNew: boolean }): Promise<unknown> {
    const { trigger, input, masker } = this;
    if (!trigger.complete) return data;
    const { env, workspaceId, reserve } = this.#host;
    const ofRun: Files = filesFor(env, { workspaceId, runId, origin: '' }, reserve);
    const { create } = this.#credential ? maskedFiles(ofRun, masker) : ofRun;
    return masker.value(
      await this.call((context) => trigger.complete?.(data, input, { ...context, isNew, files: { create } })),
    );
  }
}
