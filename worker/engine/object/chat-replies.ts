import type { ChatReply, ChatReplyUpdate } from '../../workflow/chat.ts';
import type { Graph } from '../../workflow/graph.ts';
import { isObject, valueAt } from '../../workflow/json.ts';
import { DONE_PORT } from '../../workflow/node-type.ts';
import { hasTemplate, parseTemplate } from '../../workflow/template/parse.ts';
import type { Journal } from '../journal/journal.ts';
import { findStoredStep, viewRun } from '../journal/views.ts';
import { type StepId, TOP_SCOPE } from '../planner/state.ts';
import { waitingApprovals } from './answers.ts';

const LOOK_EVERY_MS = 50;
/** A stream keeps the run's object in memory, so one whose reader has left must end by itself. */
const STREAM_MS = 25_000;

/** Who is reading a reply. */
export interface ChatReader {
  sessionId: string;
  /** Is told why a run failed. */
  isMember: boolean;
  mayDecide: boolean;
}

/** Whether an agent's text is the reply as it stands. If later steps check or rewrite it, it must not be shown early. */
function givesReply({ document: { output }, vertices }: Graph, { scope, node }: StepId): boolean {
  const agent = vertices.get(node);
  if (scope !== TOP_SCOPE || !agent || agent.node.config.schema !== undefined) return false;
  if (output === undefined) return agent.outgoing.every(({ port }) => port !== DONE_PORT);
  if (typeof output !== 'string' || !hasTemplate(output)) return false;
  const { alone, placeholders } = parseTemplate(output, (id) => vertices.get(id)?.node.label);
  const path = alone ? placeholders[0]?.expression.path : undefined;
  const [id, field = 'text'] = path?.keys.map(({ key }) => key) ?? [];
  return path?.root === 'steps' && id === node && field === 'text';
}

function textOf(value: unknown): string | undefined {
  const text = isObject(value) ? value.text : value;
  return typeof text === 'string' || typeof text === 'number' ? String(text) : undefined;
}

/** Without an `output`, the result holds the last steps' values, and only text among them is meant for the reader. */
function replyIn(result: unknown, { document }: Graph): string | undefined {
  if (document.output === undefined) return Object.values(Object(result)).map(textOf).findLast(Boolean);
  if (result === null) return undefined;
  return textOf(result) ?? `\`\`\`json\n${JSON.stringify(result, null, 2)}\n\`\`\``;
}

/** The reply of a run that a chat's message started. Text that a model is still writing is in memory alone. */
export class ChatReplies {
  readonly #journal: Journal;
  #readText = () => '';

  constructor(journal: Journal) {
    this.#journal = journal;
  }

  readonly showText = (agent: StepId, readText: () => string): void => {
    if (givesReply(this.#journal.graph, agent)) this.#readText = readText;
  };

  async belongsTo({ sessionId }: Pick<ChatReader, 'sessionId'>): Promise<boolean> {
    const { values, header } = this.#journal;
    const trigger = findStoredStep(this.#journal, { scope: TOP_SCOPE, node: header.triggerId });
    return valueAt(await values.read(trigger?.output), ['sessionId']) === sessionId;
  }

  async read({ isMember, mayDecide }: ChatReader): Promise<ChatReply> {
    const { status, output, error } = await viewRun(this.#journal);
    const failure = (cause: string): ChatReply => ({
      status: 'failed',
      text: isMember ? cause : 'Something went wrong, and there is no answer. Try again',
      approvals: [],
    });
    if (status === 'failed' || status === 'cancelled') return failure(error?.message ?? 'The run was cancelled');
    if (status === 'succeeded') {
      const text = replyIn(output, this.#journal.graph);
      if (text) return { status: 'answered', text, approvals: [] };
      return failure('The run ended with no text to show. End the workflow with an agent, or set its output');
    }
    const waiting = mayDecide ? await waitingApprovals(this.#journal) : [];
    const approvals = waiting.map(({ key, label, message }) => ({ key, label, message }));
    return { status: status === 'running' ? 'working' : 'waiting', text: this.#readText(), approvals };
  }

  /** Lines of JSON, for as long as the run works. One that waits may do so for days, so its reader asks again. */
  follow(reader: ChatReader): ReadableStream<Uint8Array> {
    const endsAt = Date.now() + STREAM_MS;
    let sent: ChatReply | undefined;
    return new ReadableStream({
      pull: async (controller) => {
        let reply: ChatReply;
        do {
          if (sent) await scheduler.wait(LOOK_EVERY_MS);
          reply = await this.read(reader);
        } while (JSON.stringify(reply) === JSON.stringify(sent) && Date.now() < endsAt);

        const keep = sent && reply.text.startsWith(sent.text) ? sent.text.length : 0;
        const update: ChatReplyUpdate = { ...reply, keep, text: reply.text.slice(keep) };
        controller.enqueue(new TextEncoder().encode(`${JSON.stringify(update)}\n`));
        sent = reply;
        if (reply.status !== 'working' || Date.now() >= endsAt) controller.close();
      },
    });
  }
}
