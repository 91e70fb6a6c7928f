import type { Vertex } from '../../workflow/graph.ts';
import { ERROR_PORT, PLAIN_PORT } from '../../workflow/node-type.ts';
import { type Decider, type Outcomes, recovers, START } from '../plan/guards.ts';
import type { Block } from '../plan/layout.ts';
import { call, joinTests, quote } from '../syntax/text.ts';
import type { FileContext } from './file-context.ts';

function testsOf(context: FileContext, block: Block, decider: Decider, outcomes: ReadonlySet<string>): string[] {
  if (decider === START) return [...outcomes].map((id) => `run.startedBy === ${quote(id)}`);
  const { module, plan } = context;
  const value = context.read(decider, block);
  const successes = plan.guards.outcomesOf(decider).filter((outcome) => outcome !== ERROR_PORT);
  const failure = outcomes.has(ERROR_PORT) ? [call(module.use('failed'), value)] : [];
  if (successes.every((outcome) => outcomes.has(outcome))) return [call(module.use('succeeded'), value), ...failure];
  const taken = successes.filter((outcome) => outcomes.has(outcome));
  return [...taken.map((port) => portTest(context, decider, value, port)), ...failure];
}

function portTest({ module, plan }: FileContext, vertex: Vertex, value: string, port: string): string {
  const isPlainCondition =
    vertex.node.type === 'flow/condition' && !recovers(vertex.node) && !plan.usage.isHoisted(vertex);
  if (isPlainCondition) return `${port === 'true' ? '' : '!'}${value}.result`;
  // Only a wait has the plain port beside another.
  return call(module.use('took'), value, quote(port === PLAIN_PORT ? 'arrived' : port));
}

/** A guard as the test of an `if`. */
export function guardCode(context: FileContext, block: Block, guard: Outcomes): string {
  const tests = [...guard].flatMap(([decider, outcomes]) => testsOf(context, block, decider, outcomes));
  return joinTests(tests, '||') || 'false';
}
