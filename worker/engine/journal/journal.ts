import { randomId } from '../../store/ids.ts';
import type { WorkflowDocument } from '../../workflow/document.ts';
import { buildGraph, type Graph } from '../../workflow/graph.ts';
import { hasEnded, type RunStatus } from '../../workflow/run.ts';
import type { Plan, RunEvent } from '../planner/events.ts';
import { plan } from '../planner/plan.ts';
import { applyChanges, emptyState, type RunState, restoreState, type StoredValue } from '../planner/state.ts';
import { correctedNodes, restartCorrectedLoops } from './correction.ts';
import { HEADER_KEY, type Pinned, type RunHeader, STORAGE_FORMAT, type StartRequest, type Ticket } from './header.ts';
import { Inbox } from './inbox.ts';
import { enqueue } from './messages.ts';
import { deleteStep, type RunStorage, readScope, writeStep } from './storage.ts';
import type { Values } from './values.ts';

/** A run's stored state and its copy in memory. Every change goes through here, so the two never part. */
export class Journal {
  readonly storage: RunStorage;
  readonly values: Values;
  readonly inbox: Inbox;
  header: RunHeader;
  graph: Graph;
  state: RunState;

  private constructor(
    storage: RunStorage,
    values: Values,
    header: RunHeader,
    document: WorkflowDocument,
    state: RunState,
  ) {
    this.storage = storage;
    this.values = values;
    this.inbox = new Inbox(storage);
    this.header = header;
    this.graph = buildGraph(document);
    this.state = state;
  }

  /** Stores a new run's large values. The run itself exists once its first event is recorded. */
  static async prepare(
    storage: RunStorage,
    values: Values,
    request: StartRequest,
    now: number,
    ticket?: Ticket,
  ): Promise<{ journal: Journal; started: RunEvent }> {
    const { document, input, delivery: _, ...origin } = request;
    const output = await values.put(JSON.stringify(input ?? null));
    const header: RunHeader = {
      ...origin,
      format: STORAGE_FORMAT,
      document: await values.put(JSON.stringify(document)),
      trigger:
        request.test === 'step' ? 'step' : (document.nodes.find(({ id }) => id === request.triggerId)?.type ?? ''),
      secret: randomId(),
      ticket,
      status: ticket ? 'queued' : 'running',
      revision: 0,
      error: null,
      createdAt: now,
      endedAt: null,
    };
    return {
      journal: new Journal(storage, values, header, document, emptyState()),
      started: { type: 'started', trigger: request.triggerId, output },
    };
  }

  static async open(storage: RunStorage, values: Values, header: RunHeader): Promise<Journal> {
    if (header.format > STORAGE_FORMAT)
      throw new Error(`Run ${header.id} was stored by a newer Runnel, in format ${header.format}`);
    const document = (await values.read(header.document)) as WorkflowDocument;
    const { status, error } = header;
    if (!hasEnded(status))
      return new Journal(
        storage,
        values,
        header,
        document,
        restoreState((scope) => readScope(storage, scope)),
      );
    const ending = error
      ? ({ status: 'failed', error } as const)
      : ({ status: status === 'cancelled' ? status : 'succeeded' } as const);
    return new Journal(storage, values, header, document, { ...emptyState(), ending });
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
    const ticket = this.header.ticket && { ...this.header.ticket, admitted: undefined };
    this.setStatus(ticket ? 'queued' : 'running', {
      ...pinned,
      ticket,
      error: null,
      endedAt: null,
      interruptions: undefined,
    });
    return { type: 'retried', corrected: changed };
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
