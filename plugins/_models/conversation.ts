import type { ModelMessage, ToolCallPart, ToolResultPart } from 'ai';
import type { ReplyPart, Usage } from './reply.ts';

// An agent's conversation, built from what its turns and tool calls gave. The engine and exported code both use it.

/** The output of one model turn. */
export interface Turn {
  content: ReplyPart[];
  usage: Usage;
  /** By position among the turn's calls: why a call is not run. The model gets this as its result. */
  refusedCalls?: Record<number, string>;
  /** Why the answer does not fit the agent's schema. The model is told, and asked again. */
  misfit?: string;
  object?: unknown;
}

export interface ToolCall {
  id: string;
  name: string;
  input: unknown;
}

export type ToolResult = { output: unknown } | { error: string };

export interface AgentAnswer {
  text: string;
  object?: unknown;
  turns: number;
  usage: Usage;
}

export interface Caps {
  maxTurns: number;
  maxTotalTokens?: number;
}

/** About 50,000 tokens. More would fail this turn and every later one, where the model can ask for less. */
const RESULT_CHARACTERS = 200_000;

const callsIn = ({ content }: Turn) => content.filter((part): part is ToolCallPart => part.type === 'tool-call');
const textIn = ({ content }: Turn) => content.map((part) => (part.type === 'text' ? part.text : '')).join('');
const sum = (total: number | null, more: number | null) => (total === null || more === null ? null : total + more);

/** A tool's value as its result, unless it is too much for a model. */
export function toToolResult(output: unknown): ToolResult {
  const { length } = JSON.stringify(output ?? null);
  if (length <= RESULT_CHARACTERS) return { output: output ?? null };
  return { error: `The tool ran, but its result has ${length} characters, and the limit is ${RESULT_CHARACTERS}` };
}

/** The result of a call that a person did not approve. */
export function describeRejection(port: 'rejected' | 'timeout', comment: unknown): ToolResult {
  if (port === 'timeout') return { error: 'Nobody approved this call in time, so it was not carried out' };
  return { error: `A person rejected this call, so it was not carried out${comment ? `: ${comment}` : ''}` };
}

function toOutput(result: ToolResult): ToolResultPart['output'] {
  // Chat Completions has no flag for an error, so the text has to say it.
  if ('error' in result) return { type: 'error-text', value: `Error: ${result.error}` };
  const { output } = result;
  return { type: 'text', value: typeof output === 'string' && output !== '' ? output : JSON.stringify(output) };
}

export class Conversation {
  /** What followed the prompt, as the model is sent it. */
  readonly messages: ModelMessage[] = [];
  /** The calls of the last turn that are to be run, until they have their results. */
  pendingCalls: ToolCall[] = [];
  turns = 0;
  #usage: Usage = { inputTokens: 0, outputTokens: 0 };
  #last?: Turn;

  addTurn(turn: Turn): void {
    this.#last = turn;
    this.turns++;
    this.#usage = {
      inputTokens: sum(this.#usage.inputTokens, turn.usage.inputTokens),
      outputTokens: sum(this.#usage.outputTokens, turn.usage.outputTokens),
    };
    this.messages.push({ role: 'assistant', content: turn.content });
    if (turn.misfit) this.messages.push({ role: 'user', content: `${turn.misfit}\nAnswer again, with JSON alone.` });

    const calls = callsIn(turn);
    this.pendingCalls = calls
      .filter((_, position) => turn.refusedCalls?.[position] === undefined)
      .map(({ toolCallId, toolName, input }) => ({ id: toolCallId, name: toolName, input }));
    if (calls.length > 0 && this.pendingCalls.length === 0) this.addResults([]);
  }

  /** Takes a result for each pending call. They go to the model together, with those of the refused calls. */
  addResults(results: readonly ToolResult[]): void {
    const turn = this.#last as Turn;
    const left = [...results];
    const content = callsIn(turn).map(({ toolCallId, toolName }, position): ToolResultPart => {
      const error = turn.refusedCalls?.[position];
      const result = error === undefined ? (left.shift() as ToolResult) : { error };
      return { type: 'tool-result', toolCallId, toolName, output: toOutput(result) };
    });
    this.messages.push({ role: 'tool', content });
    this.pendingCalls = [];
  }

  /** Set once a turn has called nothing, and has said something that fits the schema. */
  get answer(): AgentAnswer | undefined {
    const turn = this.#last;
    if (!turn || turn.misfit || callsIn(turn).length > 0) return undefined;
    const object = 'object' in turn && { object: turn.object };
    return { text: textIn(turn), ...object, turns: this.turns, usage: this.#usage };
  }

  /** Why the agent may not go on. It is asked before the tools run, since the model would never see their results. */
  describeReachedCap({ maxTurns, maxTotalTokens }: Caps): string | undefined {
    if (this.turns >= maxTurns) {
      const cause = this.#last?.misfit ? `. ${this.#last.misfit}` : '. Raise "maxTurns", and retry to go on from here';
      return `The agent had no answer after ${this.turns} ${this.turns === 1 ? 'turn' : 'turns'}${cause}`;
    }
    if (maxTotalTokens === undefined) return undefined;
    const used = sum(this.#usage.inputTokens, this.#usage.outputTokens);
    if (used === null) return 'The service does not say how many tokens it used, so "maxTotalTokens" cannot be kept to';
    if (used < maxTotalTokens) return undefined;
    return `The agent had no answer after ${used} tokens. Raise "maxTotalTokens", and retry to go on from here`;
  }

  /** What memory keeps of this conversation. Files go with their run, so only their names are kept. */
  toExchange(prompt: string, files: readonly { name: string }[] = []): ModelMessage[] {
    const notes = files.map(({ name }) => `[The file ${JSON.stringify(name)} was attached]`);
    return [{ role: 'user', content: [...notes, prompt].filter(Boolean).join('\n') }, ...this.messages];
  }
}
