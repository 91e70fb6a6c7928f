import { DurableObject } from 'cloudflare:workers';
import type { Env } from '../../store/bindings.ts';
import { database } from '../../store/database.ts';
import { deleteObjectsUnder, runPrefix } from '../../store/objects.ts';
import type { PageRequest } from '../../store/paging.ts';
import type { ChatReply } from '../../workflow/chat.ts';
import type { WorkflowDocument } from '../../workflow/document.ts';
import { limits } from '../../workflow/limits.ts';
import { Refusal } from '../../workflow/refusal.ts';
import type { ReplayReport } from '../../workflow/replay.ts';
import { hasEnded, type Run, type Step } from '../../workflow/run.ts';
import type { Transcript } from '../../workflow/transcript.ts';
import { noSuchRun } from '../client/runs.ts';
import { dryRun } from '../dry-run/dry-run.ts';
import { answerWithPins } from '../dry-run/pins.ts';
import { replayRun } from '../dry-run/replay.ts';
import { logDuplicate } from '../journal/delivery.ts';
import type { Pinned, StartRequest } from '../journal/header.ts';
import { childSignal, eventSignal, Inbox } from '../journal/inbox.ts';
import type { Journal } from '../journal/journal.ts';
import { parseStepKey, readLinkToken } from '../journal/links.ts';
import { hasReply, type Reply, readReply } from '../journal/reply.ts';
import { viewTranscript } from '../journal/transcript.ts';
import { findStoredStep, viewRun, viewStep, viewStepsAsJson } from '../journal/views.ts';
import { TOP_SCOPE } from '../planner/state.ts';
import { type Answer, type Question, readQuestion, storeAnswer } from './answers.ts';
import type { ChatReader, ChatReplies } from './chat-replies.ts';
import type { LiveRun } from './live-run.ts';
import { CANCELLED_KEY, Loader } from './loader.ts';
import { platformServices } from './platform-services.ts';
import { mayHaveUsedR2, noteFilesIn, rowsOf } from './run-storage.ts';

const CANCELLED_KEPT_MS = 3_600_000;
const RETRY_ALARM_MS = 10_000;

function refuseIfEnded({ header: { status } }: Journal, action: string): void {
  if (hasEnded(status))
    throw new Refusal('conflict', `The run has ended with status ${status}, so it cannot ${action}`);
}

/** One run. Its methods are the run's whole interface, and those that take a workspace answer for that one alone. */
export class RunObject extends DurableObject<Env> {
  readonly #storage = rowsOf(this.ctx.storage);
  readonly #loader = new Loader(this.ctx, this.env, this.#storage);

  async start(request: StartRequest, waitMs: number): Promise<Run> {
    noteFilesIn(this.#storage, request.id, request.input);
    if (!this.#loader.hasRun) await this.#loader.create(request);
    else if (request.delivery) void logDuplicate(database(this.env), this.#storage, request.delivery);
    return this.read(request.workspaceId, waitMs);
  }

  async find(workspaceId: string): Promise<Run | undefined> {
    const run = await this.#loader.load();
    return run?.journal.header.workspaceId === workspaceId ? viewRun(run.journal) : undefined;
  }

  async read(workspaceId: string, waitMs = 0): Promise<Run> {
    const { journal, watchers } = await this.#open(workspaceId);
    await watchers.waitForEnd(journal, waitMs);
    return viewRun(journal);
  }

  /** What a webhook's sender is to be told, once a Respond step has run, the run has ended or the time is up. */
  async reply(workspaceId: string, waitMs: number): Promise<{ run: Run; reply?: Reply }> {
    const { journal, watchers } = await this.#open(workspaceId);
    await watchers.waitUntil(() => hasReply(journal) || hasEnded(journal.header.status), waitMs);
    return { run: await viewRun(journal), reply: await readReply(journal) };
  }

  /** What it would take to start the same run again. */
  async source(
    workspaceId: string,
  ): Promise<Pinned & Pick<StartRequest, 'workflowId' | 'triggerId' | 'input' | 'test' | 'sample'>> {
    const journal = await this.#openWhole(workspaceId);
    const { workflowId, triggerId, version, test, sample } = journal.header;
    const input = await journal.values.read(findStoredStep(journal, { scope: TOP_SCOPE, node: triggerId })?.output);
    return { workflowId, triggerId, version, document: journal.graph.document, input, test, sample };
  }

  async pinned(workspaceId: string): Promise<Pinned> {
    const { header, graph } = await this.#openWhole(workspaceId);
    return { version: header.version, document: graph.document };
  }

  /** A page of steps as JSON. It is a stream because a page can be larger than one message may be. */
  async steps(workspaceId: string, page: PageRequest, withData: boolean): Promise<ReadableStream> {
    const run = await this.#open(workspaceId);
    run.isViewed = true;
    return (await viewStepsAsJson(run.journal, page, withData)).stream();
  }

  async step(workspaceId: string, key: string): Promise<Step> {
    const { journal } = await this.#open(workspaceId);
    const step = findStoredStep(journal, parseStepKey(key));
    if (!step) throw new Refusal('not_found', `The run has no step "${key}"`);
    return viewStep(journal, step);
  }

  async transcript(workspaceId: string, key: string, from: number): Promise<Transcript> {
    return viewTranscript((await this.#open(workspaceId)).journal, key, from);
  }

  async chatReply(workspaceId: string, reader: ChatReader): Promise<ChatReply> {
    return (await this.#openChat(workspaceId, reader)).read(reader);
  }

  async followChatReply(workspaceId: string, reader: ChatReader): Promise<ReadableStream> {
    return (await this.#openChat(workspaceId, reader)).follow(reader);
  }

  /** The values of those of these steps that have settled. A skipped one's is undefined. */
  async values(workspaceId: string, keys: string[]): Promise<Map<string, unknown>> {
    const { journal } = await this.#open(workspaceId);
    const values = new Map<string, unknown>();
    for (const key of keys) {
      const step = findStoredStep(journal, parseStepKey(key));
      if (step?.status === 'skipped' && !step.halted) values.set(key, undefined);
      else if (step?.ports) values.set(key, (await viewStep(journal, step)).output);
    }
    return values;
  }

  async replay(workspaceId: string, document: WorkflowDocument): Promise<ReplayReport> {
    const journal = await this.#openWhole(workspaceId);
    return replayRun(
      journal,
      document,
      platformServices(this.env, journal.header, async () => {}),
    );
  }

  /** Stores nothing, so any object serves. It is done in one because the front Worker has too little CPU time. */
  async dryRun(request: StartRequest): Promise<Run> {
    return viewRun(
      await dryRun({ request, services: platformServices(this.env, request, async () => {}), answer: answerWithPins }),
    );
  }

  async cancel(workspaceId: string): Promise<Run> {
    const { runner, journal } = await this.#open(workspaceId);
    runner.dispatch({ type: 'cancelled' });
    return viewRun(journal);
  }

  async pause(workspaceId: string): Promise<Run> {
    const { runner, journal } = await this.#open(workspaceId);
    refuseIfEnded(journal, 'be paused');
    runner.pause();
    return viewRun(journal);
  }

  async resume(workspaceId: string): Promise<Run> {
    const { runner, journal } = await this.#open(workspaceId);
    if (journal.header.status === 'paused') runner.release();
    return viewRun(journal);
  }

  async retry(workspaceId: string, corrected?: Pinned): Promise<Run> {
    const { runner, journal, outbox } = await this.#open(workspaceId);
    // A cancel that is still on its way would end the very child that this retry revives.
    await outbox.deliverCancels();
    await journal.requireLoadable({ needsDocument: !corrected });
    const { triggerId } = journal.header;
    if (corrected && !corrected.document.nodes.some(({ id }) => id === triggerId)) {
      throw new Refusal(
        'invalid',
        `That version has no trigger "${triggerId}", at which this run started. Start a new run instead`,
      );
    }
    const pinned = corrected && { ...corrected, stored: await journal.values.put(JSON.stringify(corrected.document)) };
    const { status } = journal.header;
    if (status !== 'failed' && status !== 'cancelled') {
      throw new Refusal(
        'conflict',
        `Only a failed or cancelled run can be retried, and this one's status is ${status}`,
      );
    }
    runner.dispatch(journal.reopen(pinned));
    return viewRun(journal);
  }

  /** `id` makes a repeated call count once. */
  async sendEvent(workspaceId: string, event: { id: string; name: string; payload: unknown }): Promise<void> {
    const { runner, journal } = await this.#open(workspaceId);
    const seenKey = `event/${event.id}`;
    const payload = await journal.values.put(JSON.stringify(event.payload ?? null));
    if (this.#storage.get(seenKey)) return;
    refuseIfEnded(journal, 'take an event');
    if (journal.inbox.count >= limits.stepsPerRun)
      throw new Refusal('too_large', `A run takes at most ${limits.stepsPerRun} events`);
    this.#storage.put(seenKey, true);
    journal.inbox.add(eventSignal(event.name), { payload, at: Date.now() });
    runner.wakeDueSteps();
  }

  /** A member names a step by its key. Anyone else has the token from its link. */
  async question(
    address: { workspaceId: string; key: string } | { token: string },
    reply?: Answer,
  ): Promise<Question & { accepted: boolean }> {
    const run = 'token' in address ? await this.#loader.load() : await this.#open(address.workspaceId);
    const key = 'token' in address ? run && readLinkToken(run.journal.header, address.token) : address.key;
    if (!run || key === undefined)
      throw new Refusal('not_found', 'This link is not valid, or its run has been cleared');
    const accepted = reply !== undefined && (await storeAnswer(run.journal, key, reply));
    if (accepted) run.runner.wakeDueSteps();
    return { ...(await readQuestion(run.journal, key)), accepted };
  }

  async childEnded(childId: string): Promise<void> {
    const { header } = this.#loader;
    if (!header || (hasEnded(header.status) && !header.unloadable?.wasUnderWay)) return;
    // Kept without loading the run, so that one that cannot be loaded still finds it after a retry.
    new Inbox(this.#storage).add(childSignal(childId), { at: Date.now() });
    // Going on inside the child's call would nest one call deeper with every child, which the platform limits.
    await this.nudge();
  }

  async cancelAsChild(): Promise<void> {
    const run = await this.#loader.load();
    if (run) return run.runner.dispatch({ type: 'cancelled' });
    this.#storage.put(CANCELLED_KEY, true);
    await this.ctx.storage.setAlarm(Date.now() + CANCELLED_KEPT_MS);
  }

  /** For the gate: the run may start. Safe to repeat, which is also how the gate learns that a slot is free. */
  async admit(): Promise<'started' | 'running' | 'ended'> {
    const run = await this.#loader.loadToGoOn();
    const ticket = run?.journal.header.ticket;
    if (!run || !ticket || hasEnded(run.journal.header.status)) return 'ended';
    if (ticket.admitted) return 'running';
    run.journal.update({ ticket: { ...ticket, admitted: true } });
    if (run.journal.header.status === 'queued') run.runner.release();
    return 'started';
  }

  /** For the sweep: wakes a run whose alarm was lost. */
  async nudge(): Promise<void> {
    (await this.#loader.loadToGoOn())?.wakeSoon();
  }

  /** Deletes all that the run stored, if it ended before `endedBefore`. Says whether it is gone. */
  async clear(workspaceId: string, id: string, endedBefore: number): Promise<boolean> {
    const { header } = this.#loader;
    if (header && (header.endedAt === null || header.endedAt >= endedBefore)) return false;
    const hasObjects = mayHaveUsedR2(this.#storage, header);
    // The run goes first, so that nobody can open it with its values missing. The index row stays until both are gone.
    this.#loader.forget();
    await this.ctx.storage.deleteAll();
    if (hasObjects) await deleteObjectsUnder(this.env.FILES, runPrefix(workspaceId, id));
    return true;
  }

  /** Opens a WebSocket. */
  override async fetch(request: Request): Promise<Response> {
    const run = await this.#loader.load();
    if (!run || run.journal.header.workspaceId !== new URL(request.url).searchParams.get('workspace'))
      return new Response(null, { status: 404 });
    return run.watchers.connect(run.journal, new URL(request.url).searchParams.getAll('watcher'));
  }

  /** Closes the WebSockets of a user or a key that has lost its access to the workspace. */
  async dismiss(workspaceId: string, watcherId: string): Promise<void> {
    if (this.#loader.header?.workspaceId !== workspaceId) return;
    for (const socket of this.ctx.getWebSockets(watcherId)) socket.close(1008, 'Access has ended');
  }

  override webSocketMessage(): void {}

  override async alarm(): Promise<void> {
    try {
      await this.#loader.onAlarm();
    } catch (error) {
      // The platform gives up on an alarm that throws six times.
      console.error('A run could not be woken, and will be tried again', error);
      await this.ctx.storage.setAlarm(Date.now() + RETRY_ALARM_MS);
    }
  }

  async #openChat(workspaceId: string, reader: ChatReader): Promise<ChatReplies> {
    const { chat } = await this.#open(workspaceId);
    if (chat && (await chat.belongsTo(reader))) return chat;
    throw noSuchRun(this.ctx.id.name ?? '');
  }

  async #open(workspaceId: string): Promise<LiveRun> {
    const run = await this.#loader.load();
    if (run?.journal.header.workspaceId !== workspaceId) throw noSuchRun(this.ctx.id.name ?? '');
    return run;
  }

  /** For calls that read the run's document, which one that failed to load may lack. */
  async #openWhole(workspaceId: string): Promise<Journal> {
    const { journal } = await this.#open(workspaceId);
    await journal.requireLoadable();
    return journal;
  }
}
