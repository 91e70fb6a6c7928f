import { loopsAround, TURN_TYPE } from '../../workflow/graph.ts';
import { firstKey, isItemRoot, type Path } from '../../workflow/template/expression.ts';
import type { Scope } from '../../workflow/template/path.ts';
import { STANDS_FOR_AGENT } from '../../workflow/tools.ts';
import { toolCallOf } from '../journal/conversation.ts';
import type { Journal } from '../journal/journal.ts';
import { linkTo, takesLink } from '../journal/links.ts';
import { readScopeEnd } from '../journal/storage.ts';
import { findStep, passesAround, passOf, passScope, type StepId, TOP_SCOPE, vertexAt } from '../planner/state.ts';
import type { StepTask } from './task.ts';

type Pass = ReturnType<typeof passesAround>[number];

/** A settled step's value, as `steps.<id>` gives it. */
export async function valueOfStep({ journal, memory }: StepTask, id: StepId): Promise<unknown> {
  const step = findStep(journal.state, id);
  if (step?.status === 'failed') return { error: { message: step.error?.message } };
  return step?.status === 'succeeded' ? ((await journal.values.get(step.output, memory)) ?? null) : undefined;
}

async function valueOfPass(
  { state, values }: Journal,
  { loop, index }: Pass,
): Promise<{ item?: unknown; index: number }> {
  const { items, batchSize } = (await values.get(findStep(state, loop)?.input)) as {
    items?: unknown[];
    batchSize?: number;
  };
  if (!items) return { index };
  return { item: batchSize ? items.slice(index * batchSize, (index + 1) * batchSize) : items[index], index };
}

function isOfAgent({ graph }: Journal, { loop }: Pass): boolean {
  const vertex = graph.vertices.get(loop.node);
  return vertex?.turn !== undefined || vertex?.node.config[STANDS_FOR_AGENT] === true;
}

/** Inside a loop its id gives the pass, and inside a tool the agent's id gives the call. */
async function valueInside(journal: Journal, pass: Pass): Promise<unknown> {
  if (journal.graph.vertices.get(pass.loop.node)?.turn) return toolCallOf(journal, pass.loop, pass.index);
  const position = await valueOfPass(journal, pass);
  return isOfAgent(journal, pass) ? position.item : position;
}

/** What the pass before this one collected. Only a repeat has it, since a loop's passes may overlap. */
async function previousOf({ graph, storage, values }: Journal, { loop, index }: Pass): Promise<unknown> {
  if (index === 0 || graph.vertices.get(loop.node)?.node.type !== 'flow/repeat') return undefined;
  return (await values.get(readScopeEnd(storage, passScope(loop, index - 1))?.output)) ?? null;
}

/** The pass of the step's own `each`, if it is in one. To the names `loop` and `steps`, that pass is no loop. */
function itemPassOf({ graph }: Journal, scope: string): Pass | undefined {
  const pass = passOf(scope);
  return pass && graph.vertices.get(pass.loop.node)?.perItem ? pass : undefined;
}

/** The scope in which a step would meet `node`, or undefined when that node is in a loop that the step is not in. */
function scopeOfNode({ graph }: Journal, own: string, passes: Pass[], node: string): string | undefined {
  const vertex = graph.vertices.get(node);
  if (!vertex) return undefined;
  if (!vertex.loop) return TOP_SCOPE;
  const depth = passes.length - loopsAround(vertex).length;
  if (passes[depth]?.loop.node !== vertex.loop.id) return undefined;
  return passes[depth - 1]?.loop.scope ?? own;
}

async function loadSteps(task: StepTask, own: string, ids: Iterable<string>): Promise<Record<string, unknown>> {
  const { journal } = task;
  const passes = passesAround(own);
  const entries: [string, unknown][] = [];
  for (const node of ids) {
    const scope = scopeOfNode(journal, own, passes, node);
    if (scope === undefined) continue;
    const pass = passes.find(({ loop }) => loop.node === node);
    entries.push([node, await (pass ? valueInside(journal, pass) : valueOfStep(task, { scope, node }))]);
  }
  return Object.fromEntries(entries);
}

function describeRun({ journal, services }: StepTask, own: string, reads: readonly Path[]): Record<string, unknown> {
  const run = { id: journal.header.id, workflow: journal.header.workflowId };
  if (reads.every((path) => path.root !== 'run' || firstKey(path) === 'id')) return run;
  const passes = passesAround(own);
  const links = journal.graph.order.flatMap(({ id: node, node: { type } }) => {
    const scope = takesLink(type) ? scopeOfNode(journal, own, passes, node) : undefined;
    return scope === undefined ? [] : [[node, linkTo(services.origin, journal.header, { scope, node })]];
  });
  return { ...run, url: `${services.origin}/runs/${run.id}`, links: Object.fromEntries(links) };
}

/** Loads only what the paths start in, so a large output stays in storage until a template names it. */
export async function loadScope(task: StepTask, reads: readonly Path[]): Promise<Scope> {
  const { journal, step, services } = task;
  const itemPass = itemPassOf(journal, step.scope);
  const isTurn = vertexAt(journal.graph, step)?.node.type === TURN_TYPE;
  const own = (isTurn ? passOf(step.scope) : itemPass)?.loop.scope ?? step.scope;
  const scope: Scope =
    itemPass && reads.some(({ root }) => isItemRoot(root)) ? await valueOfPass(journal, itemPass) : {};
  for (const root of new Set(reads.map((path) => path.root))) {
    if (root === 'trigger')
      scope.trigger = await valueOfStep(task, { scope: TOP_SCOPE, node: journal.header.triggerId });
    else if (root === 'vars') scope.vars = await services.variables();
    else if (root === 'run') scope.run = describeRun(task, own, reads);
    else if (root === 'tool') {
      const call = passesAround(own).find((pass) => isOfAgent(journal, pass));
      scope.tool = call && (await valueInside(journal, call));
    } else if (root === 'loop') {
      const innermost = passesAround(own).find((pass) => !isOfAgent(journal, pass));
      const namesPrevious = reads.some((path) => path.root === 'loop' && firstKey(path) === 'previous');
      scope.loop = innermost && {
        ...(await valueOfPass(journal, innermost)),
        ...(namesPrevious && { previous: await previousOf(journal, innermost) }),
      };
    } else if (root === 'steps') {
      const named = reads.filter((path) => path.root === 'steps').map(firstKey);
      const ids = named.every((id) => id !== undefined) ? new Set(named) : journal.graph.vertices.keys();
      const steps = await loadSteps(task, own, ids);
      // What `each` collects sees the step's output for this item.
      if (itemPass && Object.hasOwn(steps, itemPass.loop.node))
        steps[itemPass.loop.node] = await valueOfStep(task, { scope: step.scope, node: itemPass.loop.node });
      scope.steps = steps;
    }
  }
  return scope;
}
