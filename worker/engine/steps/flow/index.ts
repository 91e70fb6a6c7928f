import { mergeNode } from '../../../workflow/builtins/merge.ts';
import { mergeLists } from '../../../workflow/merge.ts';
import { approval } from './approval.ts';
import { condition, fail, switchCase } from './branching.ts';
import { runSequence, runWorkflow } from './calls.ts';
import { type FlowHandler, handle } from './handler.ts';
import { loop, repeat } from './loops.ts';
import { respond } from './respond.ts';
import { delay, waitEvent } from './waits.ts';

const merge = handle(mergeNode, (input) => {
  const items = mergeLists(input);
  return { type: 'succeeded', output: { items, count: items.length } };
});

export const flowHandlers: ReadonlyMap<string, FlowHandler> = new Map([
  condition,
  switchCase,
  fail,
  respond,
  loop,
  repeat,
  merge,
  delay,
  waitEvent,
  approval,
  runWorkflow,
  runSequence,
]);
