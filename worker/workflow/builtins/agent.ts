import { z } from 'zod';
import { isObject } from '../json.ts';
import { checkJsonSchema } from '../json-schema.ts';
import { limits } from '../limits.ts';
import { AGENT_TYPE, DONE_PORT, ERROR_PORT } from '../node-type.ts';
import { defineBuiltin, durationField } from './define.ts';

/** The types of connection that lead to language models. */
export const MODEL_CONNECTIONS = [
  'openai',
  'anthropic',
  'gemini',
  'openrouter',
  'workers-ai',
  'openai-compatible',
  'ai-gateway',
];

/** What every service takes as the name of a tool. */
const TOOL_NAME = /^[A-Za-z_][\w-]{0,63}$/;

const schemaField = (title: string, description: string) =>
  z.record(z.string(), z.unknown()).optional().meta({ title, description, widget: 'schema', templates: 'none' });

const file = z.object({ fileId: z.string(), name: z.string(), type: z.string(), size: z.number() });

const tool = z.object({
  port: z.string().min(1).meta({ title: 'Name', description: 'The port, and what the model calls', templates: 'none' }),
  description: z
    .string()
    .optional()
    .meta({ title: 'Description', description: 'Tells the model when to use it', widget: 'multiline' }),
  input: schemaField('Arguments', "The tool's steps read them as tool.input"),
  result: z.unknown().optional().meta({
    title: 'Result',
    description: "What the model is told. By default, the output of the tool's last step",
    templates: 'pass',
  }),
});

const memory = z.object({
  key: z
    .string()
    .min(1)
    .max(1000)
    .meta({
      title: 'Key',
      description: 'Runs of this workflow with the same key share a conversation',
      examples: ['{{ trigger.sessionId }}'],
    }),
  window: z.int().min(1).max(limits.rememberedExchanges).default(10).meta({ title: 'Exchanges to recall' }),
  ttl: durationField('Forget after', 'Counted from the last exchange').default('30d'),
});

const more = { group: 'Limits and tuning' };
const tokens = z.number().nullable();

function* checkTool(item: Record<string, unknown>, field: string, taken: Set<unknown>) {
  const { port, input } = item;
  if (typeof port === 'string' && port !== '' && !TOOL_NAME.test(port)) {
    const message = `Models do not take "${port}" as a tool's name. Use up to 64 of a-z, A-Z, 0-9, _ and -, and start with a letter`;
    yield { field: `${field}.port`, message };
  } else if (taken.has(port)) {
    yield { field: `${field}.port`, message: `The port "${port}" is taken. Give the tool another name` };
  }
  if (!isObject(input)) return;
  if ((input.type ?? 'object') !== 'object')
    yield { field: `${field}.input`, message: 'The arguments of a tool must be an object. Put this value in a field' };
  for (const message of checkJsonSchema(input)) yield { field: `${field}.input`, message };
}

export const agentNode = defineBuiltin({
  type: AGENT_TYPE,
  label: 'Agent',
  description: 'Has a language model work on a task, with branches of the canvas as its tools',
  category: 'AI',
  keywords: ['ai', 'llm', 'assistant', 'chatbot', 'tools', 'function calling', 'memory', 'openai', 'claude', 'gemini'],
  input: z.object({
    model: z.string().trim().min(1).meta({ title: 'Model', widget: 'remote-select' }),
    instructions: z
      .string()
      .optional()
      .meta({ title: 'Instructions', description: 'The system prompt', widget: 'multiline' }),
    prompt: z.string().meta({ title: 'Prompt', widget: 'multiline', examples: ['{{ trigger.message }}'] }),
    files: z
      .union([file, z.array(file)])
      .optional()
      .meta({ title: 'Files', description: 'One or a list: images, PDFs or text, up to 20 MB in all', widget: 'file' }),
    tools: z.array(tool).max(limits.agentTools).default([]).meta({ title: 'Tools' }),
    memory: memory.optional().meta({ title: 'Conversation', group: 'Memory' }),
    schema: schemaField('Answer as an object', 'With fields here, the output has "object"'),
    maxTurns: z
      .int()
      .min(1)
      .max(limits.agentTurns)
      .default(10)
      .meta({ title: 'Most turns', description: 'The step fails if the model has not answered by then', ...more }),
    maxTotalTokens: z
      .int()
      .min(1)
      .optional()
      .meta({ title: 'Most tokens in all', description: 'Input and output. Checked after each turn', ...more }),
    maxTokens: z
      .int()
      .min(1)
      .optional()
      .meta({ title: 'Most tokens in one answer', ...more }),
    temperature: z
      .number()
      .min(0)
      .max(2)
      .optional()
      .meta({ title: 'Temperature', ...more }),
    reasoning: z
      .enum(['none', 'low', 'medium', 'high'])
      .optional()
      .meta({ title: 'Reasoning', description: "By default the model's own", ...more }),
  }),
  output: z.object({
    text: z.string(),
    object: z.unknown().optional().describe('The answer, checked against the schema'),
    turns: z.number(),
    usage: z.object({ inputTokens: tokens, outputTokens: tokens }),
  }),
  ports: [DONE_PORT],
  effect: true,
  connection: { types: MODEL_CONNECTIONS, required: true },
  *check({ tools = [], schema }) {
    if (isObject(schema)) for (const message of checkJsonSchema(schema)) yield { field: 'schema', message };
    if (!Array.isArray(tools) || !tools.every(isObject)) {
      yield { field: 'tools', message: 'Each tool is a port, so a template cannot give them. Write them out' };
      return;
    }
    const taken = new Set<unknown>([DONE_PORT, ERROR_PORT]);
    for (const [index, item] of tools.entries()) {
      yield* checkTool(item, `tools[${index}]`, taken);
      taken.add(item.port ?? {});
    }
  },
});

export type AgentSettings = z.output<typeof agentNode.input>;
