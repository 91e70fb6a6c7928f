import {
  Conversation,
  describeRejection,
  type ToolCall,
  type ToolResult,
  toToolResult,
} from '../../../plugins/_models/conversation.ts';
import type { Step } from './call.ts';
import { Pass } from './loops.ts';
import { took } from './outcomes.ts';
import type { Retry, Run } from './run.ts';
import { describeError, StepError } from './step-error.ts';
import { type Json, json } from './values.ts';

/** One call of a tool. Steps that run through it get keys of their own. */
export class ToolPass extends Pass {
  readonly call: Json;

  constructor(outer: Run, node: string, index: number, call: ToolCall) {
    super(outer, node, index);
    this.call = call;
  }
}

/** An approval among a tool's steps, and those of its ports that steps hang from. */
interface Approval {
  decision: Json;
  handled: string[];
}

function findRejection(approvals: Approval[]) {
  for (const { decision, handled } of approvals) {
    const port = (['rejected', 'timeout'] as const).find((name) => took(decision, name));
    if (port) return { result: describeRejection(port, decision.comment), isHandled: handled.includes(port) };
  }
  return undefined;
}

/** What the model is told once a tool's steps have run: the value, or that the call was not approved. */
export async function toolResult(value: () => unknown, ...approvals: Approval[]): Promise<ToolResult> {
  const rejection = findRejection(approvals);
  if (rejection && !rejection.isHandled) return rejection.result;
  try {
    const output = await value();
    return output === undefined && rejection ? rejection.result : toToolResult(json(output ?? null));
  } catch (error) {
    const { message } = describeError(error);
    return rejection?.result ?? { error: `The tool ran, but its result could not be worked out: ${message}` };
  }
}

/** The value of the last of these steps that ran. */
export const lastRun = (...values: unknown[]) => values.findLast((value) => value !== undefined);

interface AgentOptions {
  /** A step that performs `agentStep`. */
  step: Step<Json>;
  config: Record<string, unknown>;
  tools?: Record<string, (pass: ToolPass) => Promise<ToolResult>>;
  retry?: Retry;
}

/** Lets a model call tools until it answers. Each turn is a step, and the calls of one turn run side by side. */
export async function agent(run: Run, node: string, { step, config, tools = {}, retry }: AgentOptions): Promise<Json> {
  const start = { phase: 'start', workflow: run.workflow, config };
  const { settings, remembered, startedAt } = await run.step(node, step, start, retry);
  const conversation = new Conversation();
  let passes = 0;
  const perform = (input: Record<string, unknown>) => new Pass(run, node, passes++).step(node, step, input, retry);

  async function callTool(call: ToolCall): Promise<ToolResult> {
    try {
      const pass = new ToolPass(run, node, passes++, call);
      return (await tools[call.name]?.(pass)) ?? { output: null };
    } catch (error) {
      return { error: describeError(error).message };
    }
  }

  while (!conversation.answer) {
    const reachedCap = conversation.turns > 0 && conversation.describeReachedCap(settings);
    if (reachedCap) throw new StepError(node, reachedCap);
    const calls = conversation.pendingCalls;
    if (calls.length > 0) conversation.addResults(await Promise.all(calls.map(callTool)));
    const request = { ...settings, remembered, messages: conversation.messages };
    conversation.addTurn(await perform({ phase: 'turn', request }));
  }

  const { memory, prompt, files = [] } = settings;
  const messages = conversation.toExchange(prompt, [files].flat());
  if (memory) await perform({ phase: 'remember', workflow: run.workflow, memory, startedAt, messages });
  return json(conversation.answer);
}
