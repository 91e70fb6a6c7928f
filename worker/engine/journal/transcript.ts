import type { Turn } from '../../../plugins/_models/index.ts';
import { PAGE_BYTES } from '../../store/paging.ts';
import { valueAt } from '../../workflow/json.ts';
import { Refusal } from '../../workflow/refusal.ts';
import type { Transcript, TranscriptCall, TranscriptTurn } from '../../workflow/transcript.ts';
import { findStep, keyOf, passScope, type StepRecord, vertexAt } from '../planner/state.ts';
import { readToolResult } from './conversation.ts';
import type { Journal } from './journal.ts';
import { parseStepKey } from './links.ts';
import { findStoredStep } from './views.ts';

async function viewCalls(journal: Journal, agent: StepRecord, turn: Turn, firstPass: number) {
  const calls: TranscriptCall[] = [];
  let pass = firstPass;
  for (const [position, part] of turn.content.filter((item) => item.type === 'tool-call').entries()) {
    const call = { tool: part.toolName, input: part.input, pass: null };
    const error = turn.refusedCalls?.[position];
    if (error !== undefined) calls.push({ ...call, error });
    else if (pass >= (agent.loop?.next ?? 0)) calls.push(call);
    else calls.push({ ...call, pass, ...(await readToolResult(journal, passScope(agent, pass++))) });
  }
  return calls;
}

async function viewTurn(journal: Journal, agent: StepRecord, step: StepRecord, pass: number): Promise<TranscriptTurn> {
  const turn = (await journal.values.read(step.output)) as Turn | undefined;
  const textOf = (type: 'text' | 'reasoning') =>
    (turn?.content ?? []).map((part) => (part.type === type ? part.text : '')).join('');
  return {
    key: keyOf(step),
    status: step.status,
    text: textOf('text'),
    reasoning: textOf('reasoning'),
    calls: turn ? await viewCalls(journal, agent, turn, pass + 1) : [],
    error: step.error?.message ?? turn?.misfit ?? null,
    usage: turn?.usage ?? null,
  };
}

/** An agent's turns from its pass `from` on, each with its tool calls and their results. */
export async function viewTranscript(journal: Journal, key: string, from: number): Promise<Transcript> {
  const id = parseStepKey(key);
  const agent = findStoredStep(journal, id);
  if (!agent || !vertexAt(journal.graph, id)?.turn) throw new Refusal('not_found', `The run has no agent "${key}"`);
  const turns: TranscriptTurn[] = [];
  let { input } = agent;
  let size = 0;
  let next: number | null = null;

  for (let pass = from; pass < (agent.loop?.next ?? 0) && next === null; pass++) {
    const turnId = { scope: passScope(agent, pass), node: agent.node };
    const step = findStep(journal.state, turnId) ?? findStoredStep(journal, turnId);
    if (!step) continue;
    // After a retry, the settings are with the turn until the agent's own step has run again.
    input ??= step.input;
    if (size > PAGE_BYTES) next = pass;
    else turns.push(await viewTurn(journal, agent, step, pass));
    size += JSON.stringify(turns.at(-1)).length;
  }
  const prompt = valueAt(await journal.values.read(input), ['prompt']);
  return { prompt: typeof prompt === 'string' ? prompt : null, turns, next };
}
