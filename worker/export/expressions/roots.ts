import { isTrigger } from '../../workflow/document.ts';
import { ancestorsOf, type Vertex } from '../../workflow/graph.ts';
import type { FieldSchema } from '../../workflow/node-type.ts';
import { firstKey, isItemRoot, type Path, type Root } from '../../workflow/template/expression.ts';
import type { CodeLocation, FileContext } from '../flow/file-context.ts';
import { isStep, recovers } from '../plan/guards.ts';
import { VARS_FILE } from '../project/environment.ts';
import { access, call, objectOf } from '../syntax/text.ts';
import type { Variable } from './inline.ts';
import { runArgument, runVariable } from './run-root.ts';

// What the names that a template starts with become in code.

const PASS: FieldSchema = {
  type: 'object',
  properties: { item: {}, index: { type: 'number' } },
  required: ['item', 'index'],
};

/** With several triggers, the input can have any shape. */
export function triggerSchema(context: FileContext): FieldSchema | undefined {
  const { triggers, graph } = context.plan;
  const vertex = triggers.length === 1 ? graph.vertices.get(triggers[0] ?? '') : undefined;
  const schema = vertex && context.schemasOf(vertex).output;
  return schema?.properties ? schema : undefined;
}

function passVariable(context: FileContext, loop: Vertex, key?: string): Variable {
  const code = context.passOf(loop);
  if (loop.turn) return { code: `${code}.call` };
  return key === 'item' || key === 'index' ? { code, schema: PASS } : { code: `${code}.position` };
}

/** The loop that `loop` names here, and the agent whose call `tool` names. */
const nearestOf = ({ loops }: CodeLocation) => ({
  innermost: loops.find(({ turn }) => !turn),
  agent: loops.find(({ turn }) => turn),
});

function previousCode(context: FileContext, loop: Vertex): string {
  if (loop.node.type !== 'flow/repeat') return 'undefined';
  context.readsPrevious.add(loop);
  return call(context.module.use('previous'), context.resultsOf(loop));
}

/** `key` is the one that is read of the step's value, if any. */
export function stepVariable(context: FileContext, location: CodeLocation, vertex: Vertex, key?: string): Variable {
  const { triggers, usage, guards } = context.plan;
  if (location.loops.includes(vertex)) return passVariable(context, vertex, key);
  if (location.itemPass && location.vertex === vertex) return { code: context.variableOf(vertex) };
  if (isTrigger(vertex.node) && triggers.length === 1 && triggers[0] === vertex.id)
    return { code: 'trigger', schema: triggerSchema(context) };
  const code = context.read(vertex, location.block);
  const mayBeMissing = usage.isHoisted(vertex);
  const isTyped =
    guards.works(vertex) && !recovers(vertex.node) && !vertex.perItem && (!mayBeMissing || isStep(vertex));
  return isTyped ? { code, schema: context.schemasOf(vertex).output, mayBeMissing } : { code };
}

function useVars(context: FileContext, name: string | undefined): string {
  context.project.environment.variable(name);
  context.module.useFile(VARS_FILE, 'vars');
  return 'vars';
}

export function rootVariable(
  context: FileContext,
  location: CodeLocation,
  root: string,
  [key, next]: (string | undefined)[],
) {
  const { innermost, agent } = nearestOf(location);
  const vertex = root === 'steps' && key !== undefined ? context.plan.graph.vertices.get(key) : undefined;
  if (vertex) return { ...stepVariable(context, location, vertex, next), takesKeys: 1 };
  if (root === 'trigger') return { code: 'trigger', schema: triggerSchema(context) };
  if (isItemRoot(root)) return location.itemPass ? { code: `${location.itemPass}.${root}` } : undefined;
  if (root === 'tool') return agent && passVariable(context, agent);
  if (root === 'loop' && innermost && key === 'previous')
    return { code: previousCode(context, innermost), takesKeys: 1 };
  if (root === 'loop' && innermost) return passVariable(context, innermost, key);
  if (root === 'vars' && key !== undefined) return { code: useVars(context, key) + access(key), takesKeys: 1 };
  return root === 'run' ? runVariable(context, location, key, next) : undefined;
}

/** The steps that have ended by the time that the code at this location runs. */
function stepsBefore({ plan: { graph } }: FileContext, { vertex, loops, endsPass, tool }: CodeLocation): Vertex[] {
  if (!vertex) return graph.top;
  const before = new Set([
    ...ancestorsOf(vertex),
    ...(endsPass ? [vertex, ...vertex.body.filter((step) => step.tool === tool)] : []),
  ]);
  return [...graph.vertices.values()].filter((step) => before.has(step) && (!step.loop || loops.includes(step.loop)));
}

/** The value to hand a function for one root: just the parts that its paths start in. */
export function rootArgument(context: FileContext, location: CodeLocation, root: Root, reads: Path[]): string {
  const named = [...new Set(reads.filter((path) => path.root === root).map(firstKey))];
  const keys = named.every((key) => key !== undefined) ? named : undefined;
  const { innermost, agent } = nearestOf(location);
  switch (root) {
    case 'trigger':
      return root;
    case 'item':
    case 'index':
      return location.itemPass ? `${location.itemPass}.${root}` : root;
    case 'tool':
      return agent ? passVariable(context, agent).code : 'undefined';
    case 'loop': {
      if (!innermost) return 'undefined';
      const { code } = passVariable(context, innermost);
      return named.includes('previous') ? `{ ...${code}, previous: ${previousCode(context, innermost)} }` : code;
    }
    case 'vars':
      return keys
        ? objectOf(keys.map((key) => [key, useVars(context, key) + access(key)]))
        : useVars(context, undefined);
    case 'run':
      return runArgument(context, location, reads);
    case 'steps': {
      const vertices =
        keys?.flatMap((key) => context.plan.graph.vertices.get(key) ?? []) ?? stepsBefore(context, location);
      return objectOf(vertices.map((vertex) => [vertex.id, stepVariable(context, location, vertex).code]));
    }
  }
}
