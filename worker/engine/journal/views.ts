import { badCursor, PAGE_BYTES, type Page, type PageRequest } from '../../store/paging.ts';
import { toIso, toRunSummary } from '../../store/runs.ts';
import { loopsAround } from '../../workflow/graph.ts';
import type { Run, Step, StepSummary } from '../../workflow/run.ts';
import { isSettled, keyOf, passesAround, SCOPE_END, type StepRecord, TOP_SCOPE, vertexAt } from '../planner/state.ts';
import type { Journal } from './journal.ts';
import { readScope, readScopeEnd, STEP_PREFIX } from './storage.ts';
import type { Values } from './values.ts';

// A run's stored state in the shapes that the API gives.

export async function viewRun({ header, title, storage, values }: Journal): Promise<Run> {
  const output = header.status === 'succeeded' ? await values.read(readScopeEnd(storage, TOP_SCOPE)?.output) : null;
  return { ...toRunSummary(header, title), output: output ?? null };
}

export function summarizeStep({ graph }: Journal, step: StepRecord): StepSummary {
  const { node, status, attempts, ports = [], error, retries = [], loop, wakeAt, endedAt } = step;
  const isOpenEnded = loop?.batch !== undefined || graph.vertices.get(node)?.node.type === 'flow/repeat';
  return {
    key: keyOf(step),
    node,
    passes: passesAround(step.scope)
      .map(({ loop: { node: id }, index }) => ({ loop: id, index }))
      .reverse(),
    status,
    attempts,
    ports,
    error: error ? { message: error.message } : null,
    retries: retries.map(({ at, message }) => ({ at: toIso(at), message })),
    progress: loop ? { done: loop.done, total: isOpenEnded ? null : loop.passes } : null,
    startedAt: toIso(step.startedAt),
    wakesAt: wakeAt === undefined ? null : toIso(wakeAt),
    endedAt: endedAt === undefined ? null : toIso(endedAt),
  };
}

async function dataOf(values: Values, step: StepRecord): Promise<Pick<Step, 'input' | 'output' | 'logs'>> {
  const isHandledFailure = step.status === 'failed' && !step.halted;
  return {
    input: (await values.read(step.input)) ?? null,
    output: isHandledFailure ? { error: { message: step.error?.message } } : ((await values.read(step.output)) ?? null),
    logs: ((await values.read(step.logs)) ?? []) as string[],
  };
}

export async function viewStep(journal: Journal, step: StepRecord): Promise<Step> {
  return { ...summarizeStep(journal, step), ...(await dataOf(journal.values, step)) };
}

export const findStoredStep = ({ storage }: Journal, { scope, node }: Pick<StepRecord, 'scope' | 'node'>) =>
  readScope(storage, scope).find((step) => step.node === node && node !== SCOPE_END);

/** Each stored step with its cursor, and after a loop that made no pass, its body as skipped. */
function* stepsAfter({ storage, graph }: Journal, cursor = ''): Generator<[cursor: string, step: StepRecord]> {
  function* unusedBodyOf(key: string, step: StepRecord | undefined): Generator<[string, StepRecord]> {
    const loop = step && isSettled(step) && !step.loop?.next ? vertexAt(graph, step) : undefined;
    if (!step || !loop?.body.length) return;
    const { scope, seq, startedAt, endedAt } = step;
    for (const [index, { id: node }] of graph.order.filter((vertex) => loopsAround(vertex).includes(loop)).entries()) {
      const place = `${key}+${String(index).padStart(4, '0')}`;
      if (place > cursor) yield [place, { scope, node, seq, status: 'skipped', attempts: 0, startedAt, endedAt }];
    }
  }

  const [startAfter = ''] = cursor.split('+');
  if (startAfter) yield* unusedBodyOf(startAfter, storage.get(startAfter));
  for (const [key, step] of storage.list<StepRecord>({ prefix: STEP_PREFIX, startAfter: startAfter || undefined })) {
    if (step.node !== SCOPE_END) yield [key, step];
    yield* unusedBodyOf(key, step);
  }
}

/** The top level's steps in the order that they became ready, and then each pass's. */
export function pageOfSteps(
  journal: Journal,
  { cursor, limit }: PageRequest,
  maxSize = Number.POSITIVE_INFINITY,
): Page<StepRecord> {
  if (cursor && !cursor.startsWith(STEP_PREFIX)) throw badCursor();
  const items: StepRecord[] = [];
  let size = 0;
  let lastKey = '';
  for (const [key, step] of stepsAfter(journal, cursor)) {
    size += (step.input?.size ?? 0) + (step.output?.size ?? 0);
    if (items.length === limit || (items.length > 0 && size > maxSize)) return { items, next: lastKey };
    items.push(step);
    lastKey = key;
  }
  return { items, next: null };
}

/** As JSON, which crosses to the caller in less memory than the values would. */
export async function viewStepsAsJson(journal: Journal, page: PageRequest, withData: boolean): Promise<Blob> {
  const { items, next } = pageOfSteps(journal, page, withData ? PAGE_BYTES : undefined);
  const parts: string[] = [];
  for (const step of items)
    parts.push(JSON.stringify(withData ? await viewStep(journal, step) : summarizeStep(journal, step)));
  return new Blob([`{"items":[${parts.join(',')}],"next":${JSON.stringify(next)}}`]);
}
