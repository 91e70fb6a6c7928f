import type { Turn } from '../../../plugins/_models/index.ts';
import { toIso } from '../../store/runs.ts';
import { isTrigger, type WorkflowDocument, type WorkflowNode } from '../../workflow/document.ts';
import { EACH_FIELDS } from '../../workflow/each.ts';
import { buildGraph, type Graph, TURN_TYPE } from '../../workflow/graph.ts';
import { isAgent, isLoop } from '../../workflow/node-type.ts';
import type { ReplayChange, ReplayReport } from '../../workflow/replay.ts';
import { nodesReadBy } from '../../workflow/template/reads.ts';
import { defaultTrigger } from '../client/launch.ts';
import type { Journal } from '../journal/journal.ts';
import { viewRun } from '../journal/views.ts';
import { isSettled, keyOf, SCOPE_END, type StepRecord, TOP_SCOPE } from '../planner/state.ts';
import { StepFailure } from '../planner/step-failure.ts';
import { catalogue } from '../registry/catalogue.ts';
import type { RunServices } from '../steps/services.ts';
import type { Answerer, Result } from '../steps/task.ts';
import { dryRun } from './dry-run.ts';
import { pinnedResult } from './pins.ts';
import { Recording } from './recording.ts';

const LISTED_CHANGES = 100;
const SHOWN_SIZE = 4000;
const WAITS = new Set(['flow/delay', 'flow/wait-event', 'flow/approval']);

const isSame = (a: unknown, b: unknown) => JSON.stringify(a) === JSON.stringify(b);
const hasRun = (step: StepRecord | undefined): step is StepRecord =>
  step?.status === 'succeeded' || step?.status === 'failed';
const dependsOnOutside = ({ type }: WorkflowNode) => WAITS.has(type) || catalogue.get(type)?.effect !== false;
const outcomeOf = (step: StepRecord | undefined) =>
  step?.error ? `failed: ${step.error.message}` : (step?.status ?? 'not reached');

function shortened(value: unknown): unknown {
  const json = JSON.stringify(value ?? null);
  return json.length > SHOWN_SIZE ? `${json.slice(0, SHOWN_SIZE).toWellFormed()}…` : JSON.parse(json);
}

/**
 * Follows a draft through one past run. A step whose settings and sources are as they were takes its recorded result
 * unevaluated, so that `uuid()` or `now()` alone never counts as a change.
 */
class Replay {
  readonly changes: ReplayChange[] = [];
  omitted = 0;
  readonly #past: Recording;
  readonly #graph: Graph;
  readonly #triggerId: string;
  /** The nodes whose value differs from the past run's, in any pass. */
  readonly #changed = new Set<string>();
  /** The nodes whose value cannot be known without really running them. */
  readonly #unknown = new Set<string>();
  readonly #reads = new Map<string, string[]>();

  constructor(past: Recording, graph: Graph, triggerId: string) {
    this.#past = past;
    this.#graph = graph;
    this.#triggerId = triggerId;
  }

  readonly answer: Answerer = async (node, step, resolveInput) => {
    if (node.type === TURN_TYPE) return this.#takeTurn(node, step);
    if (step.loop) return this.#gather(node);
    const before = this.#recorded(node, step);
    if (isAgent(node) && !before?.loop) return before ? this.#asRecorded(before) : this.#withoutRecord(node);
    if (isAgent(node)) return this.#startAgent(node, step, before, resolveInput);
    if (isLoop(node) || node.each) return this.#planLoop(node, step, before, resolveInput);
    const earlierConnection = this.#pastNode(node.id)?.connection;
    if (before && earlierConnection !== node.connection)
      this.#note(step, 'input', { connection: earlierConnection }, { connection: node.connection });
    const isUntouched =
      !before?.loop &&
      isSame(node.config, this.#pastNode(node.id)?.config) &&
      !this.#readsOf(node).some((id) => this.#changed.has(id));
    if (before && isUntouched) return this.#asRecorded(before);

    const unknown = this.#readsOf(node).find((id) => id !== node.id && this.#unknown.has(id));
    if (unknown) {
      if (before)
        this.#note(
          step,
          'input',
          await this.#past.journal.values.read(before.input),
          `It depends on "${unknown}", which has no recorded result`,
        );
      return before && dependsOnOutside(node) ? this.#asRecorded(before) : this.#withoutRecord(node, before);
    }

    if (!isUntouched && !dependsOnOutside(node)) this.#changed.add(node.id);
    const input = await resolveInput();
    const earlierInput = await this.#past.journal.values.read(before?.input);
    // A condition's input is the values that it saw, and what counts of that is its branch.
    const isDecision = node.type === 'flow/condition' || node.type === 'flow/switch';
    if (before && !isUntouched && !isDecision && !isSame(earlierInput, input))
      this.#note(step, 'input', earlierInput, input);
    if (!dependsOnOutside(node)) return undefined;
    return before ? this.#asRecorded(before) : this.#withoutRecord(node);
  };

  compare(step: StepRecord): void {
    const node = this.#graph.vertices.get(step.node)?.node;
    if (!node || !isSettled(step) || isTrigger(node)) return;
    const before = this.#past.find(step);
    if (hasRun(step) && this.#pastNode(node.id)?.type !== node.type) this.#note(step, 'new', null, outcomeOf(step));
    else if ((hasRun(step) || hasRun(before)) && step.status !== before?.status)
      this.#note(step, 'outcome', outcomeOf(before), outcomeOf(step));
    else if (hasRun(step) && !isSame(step.ports, before?.ports) && node.pinned === undefined)
      this.#note(step, 'branch', before?.ports ?? [], step.ports ?? []);
    else return;
    this.#changed.add(node.id);
  }

  noteRemovedNodes(): void {
    for (const { id } of this.#past.journal.graph.order) {
      if (!this.#graph.vertices.has(id) && this.#past.find({ scope: TOP_SCOPE, node: id })?.status !== 'skipped') {
        this.#note({ scope: TOP_SCOPE, node: id }, 'removed', this.#pastNode(id)?.type, null);
      }
    }
  }

  noteResult(before: unknown, after: unknown): void {
    const { output } = this.#graph.document;
    const reads =
      output === undefined
        ? this.#changed
        : nodesReadBy(output, undefined, { graph: this.#graph, triggerId: this.#triggerId });
    const couldDiffer =
      !isSame(output, this.#past.journal.graph.document.output) || [...reads].some((id) => this.#changed.has(id));
    if (couldDiffer && !isSame(before, after))
      this.#note({ scope: TOP_SCOPE, node: SCOPE_END }, 'outcome', before, after);
  }

  /** A loop always runs for real. Its body counts as changed only if its items have. */
  async #planLoop(
    loop: WorkflowNode,
    step: StepRecord,
    before: StepRecord | undefined,
    resolveInput: () => Promise<unknown>,
  ): Promise<undefined> {
    const [earlier, input] = [await this.#past.journal.values.read(before?.input), await resolveInput()];
    if (isSame(earlier, input)) return;
    this.#changed.add(loop.id);
    if (before) this.#note(step, 'input', earlier, input);
  }

  /** An agent's turns are those of the past run, and its tools are followed through the calls that it made then. */
  async #startAgent(
    agent: WorkflowNode,
    step: StepRecord,
    before: StepRecord | undefined,
    resolveInput: () => Promise<unknown>,
  ): Promise<Result | undefined> {
    const { connection, config } = this.#pastNode(agent.id) ?? {};
    if (connection !== agent.connection) this.#note(step, 'input', { connection }, { connection: agent.connection });
    const reads = this.#readsOf(agent);
    if (before && reads.some((id) => this.#unknown.has(id))) return this.#asRecorded(before);
    if (isSame(config, agent.config) && !reads.some((id) => this.#changed.has(id))) return undefined;
    const [earlier, input] = [await this.#past.journal.values.read(before?.input), await resolveInput()];
    if (!isSame(earlier, input)) this.#note(step, 'input', earlier, input);
    return undefined;
  }

  async #takeTurn({ id }: WorkflowNode, step: StepRecord): Promise<Result> {
    const before = this.#past.find(step);
    if (hasRun(before)) return this.#asRecorded(before);
    // The past run stopped sooner, so what the model would say is not known.
    this.#changed.add(id);
    this.#unknown.add(id);
    const silence: Turn = { content: [], usage: { inputTokens: null, outputTokens: null } };
    return { type: 'succeeded', output: silence };
  }

  /** A loop's results are as changed, and as unknown, as what it collects. */
  #gather(loop: WorkflowNode): undefined {
    if (isAgent(loop)) return;
    const reads = loop.each ? [...nodesReadBy(loop.each, EACH_FIELDS, this.#placeOf(loop.id))] : this.#readsOf(loop);
    if (reads.some((id) => this.#changed.has(id))) this.#changed.add(loop.id);
    if (reads.some((id) => this.#unknown.has(id))) this.#unknown.add(loop.id);
  }

  #pastNode(id: string): WorkflowNode | undefined {
    return this.#past.journal.graph.vertices.get(id)?.node;
  }

  #recorded(node: WorkflowNode, step: StepRecord): StepRecord | undefined {
    const before = this.#past.find(step);
    return hasRun(before) && this.#pastNode(node.id)?.type === node.type ? before : undefined;
  }

  #placeOf(id: string) {
    return { graph: this.#graph, vertex: this.#graph.vertices.get(id), triggerId: this.#triggerId };
  }

  #readsOf({ id, type, config }: WorkflowNode): string[] {
    const reads = this.#reads.get(id) ?? [...nodesReadBy(config, catalogue.get(type)?.input, this.#placeOf(id))];
    this.#reads.set(id, reads);
    return reads;
  }

  async #asRecorded({ error, output, ports }: StepRecord): Promise<Result> {
    if (error) throw new StepFailure(error.message);
    return { type: 'succeeded', output: await this.#past.journal.values.read(output), ports };
  }

  /** A pinned output stands in for a result that was never recorded. */
  #withoutRecord(node: WorkflowNode, before?: StepRecord): Result {
    this.#changed.add(node.id);
    if (node.pinned === undefined) this.#unknown.add(node.id);
    return (
      pinnedResult(node) ?? { type: 'succeeded', ports: before?.ports ?? catalogue.get(node.type)?.ports.slice(0, 1) }
    );
  }

  #note(step: Pick<StepRecord, 'scope' | 'node'>, kind: ReplayChange['kind'], before: unknown, after: unknown): void {
    if (this.changes.length === LISTED_CHANGES) this.omitted++;
    else
      this.changes.push({
        key: keyOf(step) || null,
        node: step.node || null,
        kind,
        before: shortened(before),
        after: shortened(after),
      });
  }
}

/** Says what `document` would have done differently with an ended run, whose outside calls are answered from its record. */
export async function replayRun(
  past: Journal,
  document: WorkflowDocument,
  services: RunServices,
): Promise<ReplayReport> {
  const { id, workspaceId, workflowId, origin, triggerId: firedId, createdAt, status } = past.header;
  const recording = new Recording(past);
  const triggerId = document.nodes.some((node) => node.id === firedId && isTrigger(node))
    ? firedId
    : defaultTrigger(document).id;
  const input = await past.values.read(recording.find({ scope: TOP_SCOPE, node: firedId })?.output);
  const replay = new Replay(recording, buildGraph(document), triggerId);

  const replayed = await dryRun({
    request: { id, workspaceId, workflowId, origin, triggerId, version: null, document, input },
    services,
    answer: replay.answer,
    onSteps(steps) {
      for (const step of steps) replay.compare(step);
    },
  });
  replay.noteRemovedNodes();
  const [before, after] = [await viewRun(past), await viewRun(replayed)];
  if (before.status === 'succeeded' && after.status === 'succeeded') replay.noteResult(before.output, after.output);
  return {
    runId: id,
    createdAt: toIso(createdAt),
    status,
    replayStatus: after.status,
    changes: replay.changes,
    omitted: replay.omitted,
  };
}
