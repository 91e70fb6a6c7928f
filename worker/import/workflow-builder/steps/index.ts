import { ACTIONS } from '../source/actions.ts';
import type { SourceNode } from '../source/source.ts';
import { actionConverter } from './action.ts';
import { runSequence, runWorkflow } from './calls.ts';
import { condition } from './condition.ts';
import { databaseQuery } from './database.ts';
import { httpRequest } from './http.ts';
import { loop, merge } from './lists.ts';
import type { Converter } from './step.ts';
import { switchRoutes } from './switch.ts';
import { manual, schedule, webhook } from './triggers.ts';

const TRIGGERS = new Map([
  ['Manual', manual],
  ['Schedule', schedule],
  ['Webhook', webhook],
]);

const STEPS = new Map([
  ['HTTP Request', httpRequest],
  ['Database Query', databaseQuery],
  ['Condition', condition],
  ['Switch', switchRoutes],
  ['Loop', loop],
  ['Merge', merge],
  ['Run Workflow', runWorkflow],
  ['Run Workflows in Sequence', runSequence],
  ...[...ACTIONS].map(([id, mapping]) => [id, actionConverter(mapping)] as const),
]);

export const converterFor = ({ isTrigger, kind }: SourceNode): Converter | undefined =>
  (isTrigger ? TRIGGERS : STEPS).get(kind);
