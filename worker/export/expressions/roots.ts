import { isTrigger } from '../../workflow/document.ts';
import { ancestorsOf, type Vertex } from '../../workflow/graph.ts';
import type { FieldSchema } from '../../workflow/node-type.ts';
import { firstKey, type Path, type Root } from '../../workflow/template/expression.ts';
import { recovers } from '../flow/guards.ts';
import type { Sheet, Spot } from '../flow/sheet.ts';
import { isStep } from '../flow/steps.ts';
import { VARS_FILE } from '../project/environment.ts';
import { access, objectOf } from '../syntax/text.ts';
import type { Variable } from './inline.ts';
import { runArgument, runVariable } from './run-root.ts';

// What the names that a template starts with become in code.

const PASS: FieldSchema = {
  type: 'object',
  properties: { item: {}, index: { type: 'number' } },
  required: ['item', 'index'],
};

/** With several triggers, the input can have any shape. */
export function triggerSchema(sheet: Sheet): FieldSchema | undefined {
  const { triggers, graph } = sheet.plan;
  const vertex = triggers.length === 1 ? graph.vertices.get(triggers[0] ?? '') : undefined;
  const schema = vertex && sheet.schemasOf(vertex).output;
  return schema?.properties ? schema : undefined;
}

function passVariable(sheet: Sheet, loop: Vertex, key?: string): Variable {
  const code = sheet.passOf(loop);
  return key === 'item' || key === 'index' ? { code, schema: PASS } : { code: `${code}.position` };
}

/** `key` is the one that is read of the step's value, if any. */
export function stepVariable(sheet: Sheet, spot: Spot, vertex: Vertex, key?: string): Variable {
  const { triggers, usage, guards } = sheet.plan;
  if (spot.loops.includes(vertex)) return passVariable(sheet, vertex, key);
  if (isTrigger(vertex.node) && triggers.length === 1 && triggers[0] === vertex.id)
    return { code: 'trigger', schema: triggerSchema(sheet) };
  const code = sheet.read(vertex, spot.block);
  const mayBeMissing = usage.isHoisted(vertex);
  const isTyped = guards.works(vertex) && !recovers(vertex.node) && (!mayBeMissing || isStep(vertex));
  return isTyped ? { code, schema: sheet.schemasOf(vertex).output, mayBeMissing } : { code };
}

function useVars(sheet: Sheet, name: string | undefined): string {
  sheet.project.environment.variable(name);
  sheet.module.useFile(VARS_FILE, 'vars');
  return 'vars';
}

export function rootVariable(sheet: Sheet, spot: Spot, root: string, [key, next]: (string | undefined)[]) {
  const [innermost] = spot.loops;
  const vertex = root === 'steps' && key !== undefined ? sheet.plan.graph.vertices.get(key) : undefined;
  if (vertex) return { ...stepVariable(sheet, spot, vertex, next), takesKeys: 1 };
  if (root === 'trigger') return { code: 'trigger', schema: triggerSchema(sheet) };
  if (root === 'loop' && innermost) return passVariable(sheet, innermost, key);
  if (root === 'vars' && key !== undefined) return { code: useVars(sheet, key) + access(key), takesKeys: 1 };
  return root === 'run' ? runVariable(sheet, spot, key, next) : undefined;
}

/** The steps that have ended by the time that the code at this spot runs. */
function stepsBefore({ plan: { graph } }: Sheet, { vertex, loops, endsPass }: Spot): Vertex[] {
  if (!vertex) return graph.top;
  const before = new Set([...ancestorsOf(vertex), ...(endsPass ? [vertex, ...vertex.body] : [])]);
  return [...graph.vertices.values()].filter((step) => before.has(step) && (!step.loop || loops.includes(step.loop)));
}

/** The value to hand a function for one root: just the parts that its paths start in. */
export function rootArgument(sheet: Sheet, spot: Spot, root: Root, reads: Path[]): string {
  const named = [...new Set(reads.filter((path) => path.root === root).map(firstKey))];
  const keys = named.every((key) => key !== undefined) ? named : undefined;
  const [innermost] = spot.loops;
  switch (root) {
    case 'trigger':
      return 'trigger';
    case 'loop':
      return innermost ? passVariable(sheet, innermost).code : 'undefined';
    case 'vars':
      return keys ? objectOf(keys.map((key) => [key, useVars(sheet, key) + access(key)])) : useVars(sheet, undefined);
    case 'run':
      return runArgument(sheet, spot, reads);
    case 'steps': {
      const vertices = keys?.flatMap((key) => sheet.plan.graph.vertices.get(key) ?? []) ?? stepsBefore(sheet, spot);
      return objectOf(vertices.map((vertex) => [vertex.id, stepVariable(sheet, spot, vertex).code]));
    }
  }
}
