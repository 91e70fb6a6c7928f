import type { ModelMessage, ToolCallPart } from 'ai';
import { type ActionContext, ActionError, defineAction, type FileReference, messageOf, z } from '../_sdk/index.ts';
import { askModel } from './ask.ts';
import { userMessage } from './attachments.ts';
import { modelConnections } from './connections.ts';
import type { Turn } from './conversation.ts';
import { modelChoices } from './provider.ts';
import { type JsonSchema, type ModelReply, type ModelRequest, requireWhole } from './reply.ts';
import { answerReader, hasFields } from './structured.ts';
import { describeWrongArguments } from './tool-arguments.ts';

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

type Tools = NonNullable<ModelRequest['tools']>;

/** Why a call cannot be run, if it cannot. */
async function refusalOf({ toolCallId, toolName, input }: ToolCallPart, tools: Tools, { unreadableCalls }: ModelReply) {
  const tool = tools.find(({ name }) => name === toolName);
  if (!tool)
    return `There is no tool "${toolName}". The tools are: ${tools.map(({ name }) => name).join(', ') || 'none'}`;
  return unreadableCalls.includes(toolCallId)
    ? 'The arguments are not valid JSON'
    : describeWrongArguments(input, tool.input);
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
  const calls = reply.content.filter((part) => part.type === 'tool-call');
  if (calls.length > 0) {
    const reasons = await Promise.all(calls.map((call) => refusalOf(call, tools, reply)));
    const refused = [...reasons.entries()].filter((entry): entry is [number, string] => entry[1] !== undefined);
    return refused.length > 0 ? { ...turn, refusedCalls: Object.fromEntries(refused) } : turn;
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
