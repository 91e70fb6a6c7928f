import { Conversation, type ToolCall, type ToolResult, type Turn } from '../../../plugins/_models/index.ts';
import { findStep, keyOf, passScope, type RunState, type StepId } from '../planner/state.ts';
import type { Journal } from './journal.ts';
import { readScope, readScopeEnd } from './storage.ts';

// An agent's conversation is stored nowhere but in its passes: each is one model turn, or one tool call.

interface Reading {
  agent: StepId;
  conversation: Conversation;
  passesRead: number;
}

/** So that a turn reads only the passes since the one before it. A run that wakes, or is retried, has a new state. */
const readings = new WeakMap<RunState, Map<string, { agent: StepId; reading: Promise<Reading> }>>();

export async function readToolResult({ storage, values }: Journal, scope: string): Promise<ToolResult | undefined> {
  const end = readScopeEnd(storage, scope);
  return end?.error ? { error: end.error.message } : ((await values.read(end?.output)) as ToolResult | undefined);
}

async function readUpTo(journal: Journal, reading: Reading, passes: number): Promise<Reading> {
  const { agent, conversation } = reading;
  while (reading.passesRead < passes) {
    if (conversation.pendingCalls.length === 0) {
      const [turn] = readScope(journal.storage, passScope(agent, reading.passesRead++));
      conversation.addTurn((await journal.values.read(turn?.output)) as Turn);
      continue;
    }
    const scopes = conversation.pendingCalls.map(() => passScope(agent, reading.passesRead++));
    conversation.addResults((await Promise.all(scopes.map((scope) => readToolResult(journal, scope)))) as ToolResult[]);
  }
  return reading;
}

/** The conversation of an agent that is under way, up to the turn or the tool calls that are open. */
export async function conversationOf(journal: Journal, agent: StepId): Promise<Conversation> {
  const { state } = journal;
  const open = readings.get(state) ?? new Map<string, { agent: StepId; reading: Promise<Reading> }>();
  readings.set(state, open);
  for (const [key, other] of open) if (findStep(state, other.agent)?.status !== 'running') open.delete(key);

  const { done = 0, passes = 0, batch } = findStep(state, agent)?.loop ?? {};
  const earlier = open.get(keyOf(agent))?.reading;
  const start = earlier ?? Promise.resolve({ agent, conversation: new Conversation(), passesRead: 0 });
  // Chained, since the calls of one turn ask at the same time.
  const reading = start.then((read) => readUpTo(journal, read, done === passes ? passes : (batch?.first ?? 0)));
  open.set(keyOf(agent), { agent, reading });
  try {
    return (await reading).conversation;
  } catch (error) {
    open.delete(keyOf(agent));
    throw error;
  }
}

/** The call that an open pass of an agent carries out. Undefined for a turn. */
export async function toolCallOf(journal: Journal, agent: StepId, index: number): Promise<ToolCall | undefined> {
  const { pendingCalls } = await conversationOf(journal, agent);
  return pendingCalls[index - (findStep(journal.state, agent)?.loop?.batch?.first ?? 0)];
}
