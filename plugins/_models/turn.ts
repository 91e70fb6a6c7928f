import type { ModelMessage } from 'ai';
import { type ActionContext, ActionError, defineAction, type FileReference, messageOf, z } from '../_sdk/index.ts';
import { askModel } from './ask.ts';
import { userMessage } from './attachments.ts';
import { modelConnections } from './connections.ts';
import type { Turn } from './conversation.ts';
import { modelChoices } from './provider.ts';
import { type JsonSchema, type ModelReply, type ModelRequest, requireWhole } from './reply.ts';
import { answerReader, type Checker, checkerFor, describeMisfit, hasFields } from './structured.ts';

/** An agent's settings, and its conversation so far. */
export interface TurnRequest
  extends Pick<ModelRequest, 'model' | 'instructions' | 'temperature' | 'maxTokens' | 'reasoning'> {
  prompt: string;
  files?: FileReference | FileReference[];
  tools: { port: string; description?: string; input?: JsonSchema }[];
  schema?: JsonSchema;
  /** The exchanges of earlier runs, which come before the prompt. */
  remembered: ModelMessage[];
  /** What followed the prompt. */
  messages: ModelMessage[];
  onText?(text: string): void;
}

/** Why each call that cannot be run is refused, by its position. */
function refusalsOf({ content, unreadableCalls }: ModelReply, checkerOf: Map<string, Checker>) {
  const calls = content.filter((part) => part.type === 'tool-call');
  return calls.flatMap(({ toolCallId, toolName, input }, position): [number, string][] => {
    const checker = checkerOf.get(toolName);
    if (!checker)
      return [
        [position, `There is no tool "${toolName}". The tools are: ${[...checkerOf.keys()].join(', ') || 'none'}`],
      ];
    if (unreadableCalls.includes(toolCallId)) return [[position, 'The arguments are not valid JSON']];
    const { error } = checker.safeParse(input);
    return error ? [[position, `The arguments do not fit the tool's schema${describeMisfit(error)}`]] : [];
  });
}

async function takeTurn(request: TurnRequest, context: ActionContext): Promise<Turn> {
  const { model, temperature, maxTokens, reasoning, prompt } = request;
  const files = [request.files ?? []].flat();
  if (prompt.trim() === '' && files.length === 0) throw new ActionError('The prompt is empty');
  const tools = request.tools.map(({ port, description, input }) => ({
    name: port,
    description,
    input: { type: 'object', properties: {}, ...input },
  }));
  const checkers = new Map<string, Checker>();
  for (const { name, input } of tools) checkers.set(name, await checkerFor(input, `The input of the tool "${name}"`));
  const schema = hasFields(request.schema) ? request.schema : undefined;
  const readAnswer = schema && (await answerReader(schema, context.limits.valueDepth));
  const format =
    schema && `Give your final answer as JSON alone, which follows this JSON Schema: ${JSON.stringify(schema)}`;

  const reply = await askModel(
    context,
    {
      model,
      temperature,
      maxTokens,
      reasoning,
      instructions: [request.instructions, format].filter(Boolean).join('\n\n'),
      messages: [...request.remembered, await userMessage(prompt, files, context.files), ...request.messages],
      tools,
      // Beside tools, some services refuse a response format, and others then never call a tool.
      schema: tools.length === 0 ? schema : undefined,
    },
    request.onText,
  );
  requireWhole(reply);

  const turn: Turn = { content: reply.content, usage: reply.usage };
  if (reply.content.some(({ type }) => type === 'tool-call')) {
    const refusals = refusalsOf(reply, checkers);
    return refusals.length > 0 ? { ...turn, refusedCalls: Object.fromEntries(refusals) } : turn;
  }
  try {
    return readAnswer ? { ...turn, object: readAnswer(reply.text) } : turn;
  } catch (error) {
    return { ...turn, misfit: messageOf(error).slice(0, 1000).toWellFormed() };
  }
}

/** One call of an agent's model. It is no node type: the engine and exported code run it for `ai/agent`. */
export const agentTurn = defineAction({
  slug: 'turn',
  label: 'Model turn',
  description: 'Asks the model what to do next',
  connection: modelConnections,
  needsConnection: true,
  timeoutMs: 5 * 60_000,
  input: z.custom<TurnRequest>(),
  output: z.custom<Turn>(),
  options: { model: modelChoices('language') },
  run: takeTurn,
});
