import { agentTurn, type TurnRequest } from '../../../plugins/_models/index.ts';
import { type AgentSettings, agentNode } from '../../workflow/builtins/agent.ts';
import type { WorkflowNode } from '../../workflow/document.ts';
import { parseDuration } from '../../workflow/duration.ts';
import { limits } from '../../workflow/limits.ts';
import { DONE_PORT } from '../../workflow/node-type.ts';
import { conversationOf } from '../journal/conversation.ts';
import { idOfStep } from '../journal/header.ts';
import { findStep, passOf, type StepRecord, type StoredValue } from '../planner/state.ts';
import { StepFailure } from '../planner/step-failure.ts';
import { runAction } from './action.ts';
import type { StepExecution } from './execution.ts';
import type { Result, StepTask } from './task.ts';

/** The earlier exchanges are copied into the run once, so that every turn sees the same ones. */
async function recall({ memory }: AgentSettings, { services, journal }: StepTask): Promise<StoredValue | undefined> {
  const exchanges = memory ? await services.memory.recall(memory.key, memory.window) : [];
  return exchanges.length > 0 ? journal.values.put(JSON.stringify(exchanges.flat())) : undefined;
}

/** An agent's own step is performed before its first pass and after each batch of them, to say what comes next. */
export async function steerAgent(node: WorkflowNode, execution: StepExecution): Promise<Result> {
  const { task } = execution;
  const { step, journal, services } = task;
  const settings = await execution.parseInput(node, agentNode.input);
  const ttlMs = parseDuration(settings.memory?.ttl ?? '') ?? 0;
  if (ttlMs > limits.waitMs) throw new StepFailure('"memory.ttl" is over the limit of 1 year');
  if (!step.loop) return { type: 'continuing', tools: [null], progress: await recall(settings, task) };

  const conversation = await conversationOf(journal, step);
  const { answer, pendingCalls } = conversation;
  if (answer) {
    const { memory, prompt, files = [] } = settings;
    const messages = conversation.toExchange(prompt, [files].flat());
    if (memory) await services.memory.remember(memory.key, { id: idOfStep(journal.header, step), messages, ttlMs });
    return { type: 'succeeded', output: answer, ports: [DONE_PORT] };
  }
  const reachedCap = conversation.describeReachedCap(settings);
  if (reachedCap) throw new StepFailure(reachedCap);
  const tools = pendingCalls.length > 0 ? pendingCalls.map(({ name }) => name) : [null];
  return { type: 'continuing', tools, progress: step.progress };
}

/** One call of the model, as a step with its own attempts. Its output is the model's message alone. */
export async function takeTurn(turn: WorkflowNode, execution: StepExecution): Promise<Result> {
  const { step, journal, services } = execution.task;
  const agent = findStep(journal.state, passOf(step.scope)?.loop ?? step) as StepRecord;
  // A retry of the run has the settings resolved afresh, and comes here before the agent's own step.
  const settings = agent.input
    ? agentNode.input.parse(await journal.values.get(agent.input))
    : await execution.parseInput(journal.graph.vertices.get(step.node)?.node ?? turn, agentNode.input);
  const remembered = ((await journal.values.get(agent.progress as StoredValue | undefined)) ??
    []) as TurnRequest['remembered'];
  const { messages } = await conversationOf(journal, agent);

  const { showText } = services;
  let text = '';
  const onText = (more: string) => {
    text += more;
    showText?.(agent, () => execution.masker.text(text));
  };
  onText('');
  const request: TurnRequest = { ...settings, remembered, messages, onText: showText && onText };
  return runAction(turn, agentTurn, request, execution);
}
