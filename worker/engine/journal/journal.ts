import { messageOf } from '../../../plugins/_sdk/index.ts';
import { randomId } from '../../store/ids.ts';
import type { WorkflowDocument } from '../../workflow/document.ts';
import { buildGraph, type Graph } from '../../workflow/graph.ts';
import { Refusal } from '../../workflow/refusal.ts';
import { hasEnded, type RunStatus } from '../../workflow/run.ts';
import type { Plan, RunEvent } from '../planner/events.ts';
import { plan } from '../planner/plan.ts';
import { applyChanges, emptyState, type RunState, restoreState, type StoredValue } from '../planner/state.ts';
import { correctedNodes, restartCorrectedLoops } from './correction.ts';
import {
  HEADER_KEY,
  type Pinned,
  type RunHeader,
  type RunLabels,
  STORAGE_FORMAT,
  type StartRequest,
  type Ticket,
} from './header.ts';
import { Inbox } from './inbox.ts';
import { enqueue } from './messages.ts';
import { deleteStep, type RunStorage, readScope, writeStep } from './storage.ts';
import type { Values } from './values.ts';

const NO_DOCUMENT: WorkflowDocument = { format: 1, name: '', nodes: [], edges: [] };

function refuseNewerFormat({ id, format }: RunHeader): void {
  // Not a refusal, which a sender would take as final: during a deploy, newer code is about to take over.
  if (format > STORAGE_FORMAT) throw new Error(`Run ${id} was stored by a newer Runnel, in format ${format}`);
}

function endedState({ status, error }: RunHeader): RunState {
  if (error) return { ...emptyState(), ending: { status: 'failed', error } };
  return { ...emptyState(), ending: { status: status === 'cancelled' ? status : 'succeeded' } };
}

/** A run's stored state and its copy in memory. Every change goes through here, so the two never part. */
export class Journal {
  readonly storage: RunStorage;
  readonly values: Values;
  readonly inbox: Inbox;
  header: RunHeader;
  graph: Graph;
  state: RunState;
  title: string | null;

  private constructor(
    storage: RunStorage,
    values: Values,
    header: RunHeader,
    document: WorkflowDocument,
    state: RunState,
    title?: string,
  ) {
    this.storage = storage;
    this.values = values;
    this.inbox = new Inbox(storage);
    this.header = header;
    this.graph = buildGraph(document);
    this.state = state;
    this.title = title ?? null;
  }

  /** Stores a new run's large values. The run itself exists once its first event is recorded. */
  static async prepare(
    storage: RunStorage,
    values: Values,
    request: StartRequest & RunLabels,
    now: number,
    ticket?: Ticket,
  ): Promise<{ journal: Journal; started: RunEvent }> {
    const { document, input, delivery: _, title, ...origin } = request;
    const output = await values.put(JSON.stringify(input ?? null));
    const header: RunHeader = {
      ...origin,
      format: STORAGE_FORMAT,
      document: await values.put(JSON.stringify(document)),
      trigger:
        typeof request.test === 'string'
          ? request.test
          : (document.nodes.find(({ id }) => id === request.triggerId)?.type ?? ''),
      title: title === undefined ? undefined : await values.put(JSON.stringify(title)),
      secret: randomId(),
      ticket,
      status: ticket ? 'queued' : 'running',
      revision: 0,
      error: null,
      createdAt: now,
      endedAt: null,
    };
    return {
      journal: new Journal(storage, values, header, document, emptyState(), title),
      started: { type: 'started', trigger: request.triggerId, output },
    };
  }

  static async open(storage: RunStorage, values: Values, header: RunHeader): Promise<Journal> {
    refuseNewerFormat(header);
    const document = (await values.read(header.document)) as WorkflowDocument;
    const state = hasEnded(header.status) ? endedState(header) : restoreState((scope) => readScope(storage, scope));
    return new Journal(
      storage,
      values,
      header,
      document,
      state,
      (await values.read(header.title)) as string | undefined,
    );
  }

  /** Enough of a run that cannot be loaded to show that it has ended, and to tell others so. */
  static withoutDocument(storage: RunStorage, values: Values, header: RunHeader): Journal {
    return new Journal(storage, values, header, NO_DOCUMENT, endedState(header));
  }

  /** Fails the run, unless it has ended, and changes none of its steps. */
  giveUpLoading(cause: string, now: number): void {
    const wasUnderWay = !hasEnded(this.header.status);
    this.update({ loadFailures: undefined, unloadable: { wasUnderWay } });
    if (!wasUnderWay) return;
    const message = `The run could not be loaded. Its data is kept, so retry it once the cause is mended: ${cause}`;
    this.state.ending = { status: 'failed', error: { message, node: null } };
    this.#end(now);
  }

  /** Refuses while an unloadable run still cannot be read. A retry on another version can do without its document. */
  async requireLoadable({ needsDocument = true } = {}): Promise<void> {
    if (!this.header.unloadable) return;
    try {
      refuseNewerFormat(this.header);
      restoreState((scope) => readScope(this.storage, scope));
      const document = await this.values.read(this.header.document).catch((error: unknown) => {
        if (needsDocument) throw error;
      });
      if (document && this.header.unloadable) this.graph = buildGraph(document as WorkflowDocument);
    } catch (error) {
      throw new Refusal('conflict', `The run still cannot be loaded: ${messageOf(error)}`);
    }
  }

  record(event: RunEvent, now: number): Plan {
    const result = plan(this.graph, this.state, event, now);
    const { changes, commands } = result;
    const hadEnded = this.state.ending !== undefined;
    applyChanges(this.state, changes);
    // A new revision is what sends the index the approvals that are waiting.
    const touchesApproval = changes.steps.some(
      ({ node }) => this.graph.vertices.get(node)?.node.type === 'flow/approval',
    );
    if (event.type === 'started' || touchesApproval) this.update({ revision: this.header.revision + 1 });
    if (event.type === 'started' || event.type === 'retried') this.#tellGate();
    for (const step of changes.removed) deleteStep(this.storage, step);
    for (const step of changes.steps) writeStep(this.storage, step);
    for (const command of commands) {
      if (command.type === 'abort' && command.child)
        enqueue(this.storage, { type: 'cancel-child', child: command.child });
    }
    if (changes.ending && !hadEnded) this.#end(now);
    // A step's own events may wait for the next commit. The others are answered to someone, or go with a new header.
    if (!('step' in event)) this.storage.flush?.();
    return result;
  }

  update(changes: Partial<RunHeader>): void {
    this.header = { ...this.header, ...changes };
    this.storage.put(HEADER_KEY, this.header);
  }

  setStatus(status: RunStatus, changes?: Partial<RunHeader>): void {
    if (status !== this.header.status) this.update({ ...changes, status, revision: this.header.revision + 1 });
  }

  /** Gets an ended run ready to go on, on its own version or on a corrected one, and gives the event that does it. */
  reopen(corrected?: Pinned & { stored: StoredValue }): RunEvent {
    const restore = () => restoreState((scope) => readScope(this.storage, scope), true);
    const graph = corrected ? buildGraph(corrected.document) : this.graph;
    const wasLeftOpen = this.header.unloadable?.wasUnderWay;
    if (wasLeftOpen && !corrected) return this.#resume();
    if (wasLeftOpen) this.#cancelOpenSteps();
    const changed = correctedNodes(this.graph, graph);
    if (changed.length > 0) restartCorrectedLoops(this.storage, restore(), this.graph, graph);
    this.state = restore();
    this.graph = graph;

    const corrections = new Map(this.header.corrections);
    for (const node of changed) corrections.set(node, (corrections.get(node) ?? 0) + 1);
    const pinned = corrected && {
      version: corrected.version,
      document: corrected.stored,
      corrections: [...corrections],
    };
    this.#setUnderWay(pinned);
    return { type: 'retried', corrected: changed };
  }

  /** Goes on with a run that failed only because it could not be loaded, just as it would have on waking. */
  #resume(): RunEvent {
    this.state = restoreState((scope) => readScope(this.storage, scope));
    this.#setUnderWay();
    this.#tellGate();
    return { type: 'recovered' };
  }

  #cancelOpenSteps(): void {
    const open = restoreState((scope) => readScope(this.storage, scope));
    const { changes } = plan(this.graph, open, { type: 'cancelled' }, this.header.endedAt ?? 0);
    for (const step of changes.steps) writeStep(this.storage, step);
  }

  #setUnderWay(changes?: Partial<RunHeader>): void {
    const ticket = this.header.ticket && { ...this.header.ticket, admitted: undefined };
    this.setStatus(ticket ? 'queued' : 'running', {
      ...changes,
      ticket,
      error: null,
      endedAt: null,
      interruptions: undefined,
      unloadable: undefined,
    });
  }

  #tellGate(): void {
    if (this.header.ticket) enqueue(this.storage, { type: 'tell-gate', revision: this.header.revision });
  }

  #end(now: number): void {
    const { ending } = this.state;
    if (!ending) return;
    this.setStatus(ending.status, { error: ending.status === 'failed' ? ending.error : null, endedAt: now });
    this.#tellGate();
    const { parent, reportsFailure, revision, version } = this.header;
    if (parent) enqueue(this.storage, { type: 'wake-parent', parent });
    const workflow = this.graph.document.settings?.onFailure;
    // A draft's failure is seen by whoever is testing it.
    if (workflow && ending.status === 'failed' && !reportsFailure && version !== null) {
      enqueue(this.storage, { type: 'report-failure', workflow, revision });
    }
  }
}
