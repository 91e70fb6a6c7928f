import { DurableObject } from 'cloudflare:workers';
import { messageOf } from '../../../plugins/_sdk/index.ts';
import { Slice } from '../../engine/steps/slice.ts';
import { type Env, subrequestLimit } from '../../store/bindings.ts';
import { toIso } from '../../store/runs.ts';
import { serialQueue } from '../../store/serial-queue.ts';
import type { TriggerAddress } from '../../store/triggers.ts';
import type { TriggerState } from '../../workflow/delivery.ts';
import { Refusal } from '../../workflow/refusal.ts';
import { areTriggersOff } from '../target.ts';
import { listen, type Outcome } from './listen.ts';
import { type TriggerSample, takeSample } from './sample.ts';
import { Service, type ServiceHost } from './service.ts';
import type { SourceNode } from './settings.ts';
import { SourceStore } from './source-store.ts';
import { startWaitingRuns } from './start-runs.ts';
import { findSubscriber, isSameTrigger, readSubscribers, toSourceNode, updateSubscribers } from './subscribers.ts';
import { type HookRequest, readDelivery } from './webhook.ts';

/** Work that a call began is taken up again after this, if the object is lost meanwhile. */
const RETRY_MS = 10_000;
const SWITCHED_OFF_MS = 60_000;
/** An alarm may run for 15 minutes. */
const LONGEST_ALARM_MS = 5 * 60_000;
const CALLER_WAIT_MS = 10_000;

/** Gives the work's result, or undefined if that takes longer. The work goes on. */
async function within<Result>(waitMs: number, work: Promise<Result>): Promise<Result | undefined> {
  const timeUp = Promise.withResolvers<undefined>();
  const timer = setTimeout(() => timeUp.resolve(undefined), waitMs);
  return Promise.race([work, timeUp.promise]).finally(() => clearTimeout(timer));
}

/**
 * Listens to one list or stream of a service, by polling or by webhook, for the triggers that subscribe to it.
 * An item is marked as seen in the same write that queues its run, so a crash neither loses it nor repeats it.
 */
export class TriggerSource extends DurableObject<Env> {
  #store = SourceStore.open(this.ctx.storage, this.env);
  readonly #slice = new Slice(subrequestLimit(this.env), () => this.#continueInNextAlarm());
  readonly #listening = serialQueue();
  readonly #starting = serialQueue();
  #tasks = 0;
  /** When waiting items are next due. At once, until they have been looked at. */
  #itemsDueAt = 0;
  #endAlarm?: () => void;

  /**
   * Says that a trigger may have come, changed or gone, and waits up to `waitMs` for the poll or registration that
   * follows. Gives whether the trigger subscribes, or undefined if the source is too busy to tell.
   */
  async sync(id: string, address: TriggerAddress, waitMs: number): Promise<boolean | undefined> {
    const subscribed = this.#track(() => this.#listening(() => this.#subscribe(id, address)));
    const { listened } = this.#round(false);
    const isSubscribed = await within(CALLER_WAIT_MS, subscribed);
    await within(
      waitMs,
      listened.catch(() => undefined),
    );
    return isSubscribed;
  }

  /** Polls at once, whatever the back-off, and gives the number of runs that this starts for the trigger. */
  async pollNow(id: string, address: TriggerAddress): Promise<number> {
    await this.#track(() => this.#listening(() => this.#subscribe(id, address)));
    this.#store?.waiting.makeAllDue();
    this.#store?.update({ pausedUntil: undefined });
    const { listened, started } = this.#round(true);
    const { queued, error } = await listened;
    await within(CALLER_WAIT_MS, started);
    if (error !== undefined) throw new Refusal('invalid', `The poll failed. ${error}`);
    return queued.filter((target) => isSameTrigger(target, address)).length;
  }

  /** Takes a delivery to the source's webhook. It resolves once the items are stored. */
  async receive(request: HookRequest): Promise<void> {
    const store = this.#store;
    if (!store?.state.webhook) throw new Refusal('not_found', 'No published workflow listens at this address');
    await this.#track(async () => {
      const host = this.#hostOf(store);
      const service = await Service.open(host, store.state.node).catch(() => {
        // The sender is not yet known to be the service, so it is told no more.
        throw new Refusal('unavailable', "The trigger's connection or settings cannot be used just now");
      });
      const items = await readDelivery(this.env, store, service, request);
      const targets = (await readSubscribers(host, store)).filter(({ offBecause }) => !offBecause);
      if (targets.length === 0) throw new Refusal('unavailable', 'No trigger that listens here is switched on');
      const queued = await store.take({ items }, targets);
      store.update({ lastAt: Date.now(), found: queued.length });
      void this.#startRuns();
    });
  }

  async status(address: TriggerAddress): Promise<Pick<TriggerState, 'nextAt' | 'poll'>> {
    if (!this.#store) return { nextAt: null, poll: null };
    const { by, nextAt, lastAt, found = 0, error, itemError, failures } = this.#store.state;
    const waiting = this.#store.waiting.count(address);
    return {
      nextAt: by === 'polling' || (by && error) ? toIso(Math.max(nextAt, Date.now())) : null,
      poll: {
        by: by ?? null,
        lastAt: lastAt === undefined ? null : toIso(lastAt),
        found,
        waiting,
        error: error ?? (waiting > 0 ? itemError : undefined) ?? null,
        failures,
      },
    };
  }

  /** Stores nothing, so any object serves. It is done in one because the front Worker has too little CPU time. */
  async sample(workspaceId: string, workflowId: string, node: SourceNode): Promise<TriggerSample> {
    try {
      return await takeSample({ env: this.env, workspaceId, reserve: async () => {} }, workflowId, node);
    } catch (error) {
      throw new Refusal('invalid', `The test failed. ${messageOf(error)}`);
    }
  }

  /** It lasts as long as the work does, so that the platform runs it again after a crash. */
  override async alarm(): Promise<void> {
    const ended = Promise.withResolvers<true>();
    this.#endAlarm = () => ended.resolve(true);
    this.#slice.renew();
    if (this.#tasks === 0) this.#round(false);
    if (!(await within(LONGEST_ALARM_MS, ended.promise))) this.#continueInNextAlarm();
    this.#endAlarm = undefined;
  }

  #hostOf({ state }: SourceStore): ServiceHost {
    return { env: this.env, workspaceId: state.workspaceId, reserve: (budget) => this.#slice.reserve(budget) };
  }

  async #subscribe(id: string, { workflowId, nodeId }: TriggerAddress): Promise<boolean> {
    const address = { workflowId, nodeId };
    const target = await findSubscriber(this.env, id, address);
    if (!target) return false;
    const { workspaceId, node } = target;
    const fresh = { id, workspaceId, node: toSourceNode(node), subscribers: [], failures: 0, nextAt: 0 };
    this.#store ??= SourceStore.create(this.ctx.storage, this.env, fresh);
    const { subscribers } = this.#store.state;
    if (!subscribers.some((other) => isSameTrigger(other, address)))
      this.#store.update({ subscribers: [...subscribers, address] });
    return true;
  }

  /** Listens, and then starts the runs of what was found. */
  #round(isForced: boolean): { listened: Promise<Outcome>; started: Promise<void> } {
    const listened = this.#listening(async () => {
      const store = this.#store;
      if (!store) return { queued: [] };
      // The instance's switch is for emergencies and for copies, and neither should touch a service's webhooks.
      if (areTriggersOff(this.env)) {
        store.update({ nextAt: Date.now() + SWITCHED_OFF_MS });
        return { queued: [] };
      }
      const host = this.#hostOf(store);
      return listen(host, store, await updateSubscribers(host, store), isForced);
    });
    const started = this.#track(async () => {
      await listened.catch((error: unknown) => {
        console.error('A trigger could not be read, and will be tried again', error);
        this.#store?.update({ nextAt: Date.now() + RETRY_MS });
      });
      await this.#startRuns();
    });
    return { listened, started };
  }

  #startRuns(): Promise<void> {
    const start = async () => {
      const store = this.#store;
      try {
        if (store) this.#itemsDueAt = await startWaitingRuns(this.#hostOf(store), store);
      } catch (error) {
        console.error("A trigger's runs could not be started, and will be tried again", error);
        this.#itemsDueAt = Date.now() + RETRY_MS;
      }
    };
    return this.#track(() => this.#starting(start));
  }

  /** Keeps an alarm set while any task is under way, and sets the next one when the last has ended. */
  async #track<Result>(task: () => Promise<Result>): Promise<Result> {
    if (this.#tasks++ === 0 && !this.#endAlarm) void this.ctx.storage.setAlarm(Date.now() + RETRY_MS);
    try {
      return await task();
    } finally {
      if (--this.#tasks === 0) this.#rest();
    }
  }

  #rest(): void {
    const store = this.#store;
    const isWanted = store && (store.state.subscribers.length > 0 || store.state.webhook || store.waiting.hasAny);
    if (isWanted) {
      void this.ctx.storage.setAlarm(Math.max(Date.now(), Math.min(store.state.nextAt, this.#itemsDueAt)));
    } else {
      this.#store = undefined;
      void this.ctx.storage.deleteAll();
    }
    this.#endAlarm?.();
  }

  /** An invocation may make only so many calls, and each alarm is a new one. */
  #continueInNextAlarm(): void {
    void this.ctx.storage.setAlarm(Date.now());
    this.#endAlarm?.();
  }
}
