import { Buffer } from 'node:buffer';
import {
  ActionError,
  type ConnectionContext,
  defineAction,
  type FileReference,
  field,
  fileSchema,
  z,
} from '../_sdk/index.ts';
import { connection } from './connection.ts';

const toolSchema = z.object({
  name: z.string(),
  description: z.string(),
  input: z.record(z.string(), z.unknown()),
  readOnly: z.boolean().describe("The server's own claim that the tool changes nothing"),
});

async function describeTools(context: ConnectionContext<{ baseUrl: string }>): Promise<z.infer<typeof toolSchema>[]> {
  const tools = await (await import('./client.ts')).listTools(context);
  return tools.map(({ name, title, description, inputSchema: { $schema: _, ...input }, annotations }) => ({
    name,
    description: description ?? title ?? '',
    input,
    readOnly: annotations?.readOnlyHint === true,
  }));
}

export const listTools = defineAction({
  slug: 'list-tools',
  label: 'List MCP tools',
  description: "Lists an MCP server's tools, with the schemas of their arguments",
  connection,
  input: z.object({}),
  output: z.object({ tools: z.array(toolSchema) }),
  display: [{ as: 'table', path: 'tools' }],
  run: async (_, context) => ({ tools: await describeTools(context) }),
});

export const callTool = defineAction({
  slug: 'call-tool',
  label: 'Call MCP tool',
  description: 'Calls a tool of an MCP server',
  connection,
  input: z.object({
    tool: field.remoteSelect('Tool', { example: 'ping' }).min(1),
    arguments: z
      .record(z.string(), z.unknown())
      .default({})
      .meta({ title: 'Arguments', description: "In an agent's tool, {{ tool.input }}", widget: 'json' }),
  }),
  output: z.object({
    text: z.string(),
    object: z.unknown().optional().describe("The tool's structured result, if it has one"),
    files: z.array(fileSchema),
  }),
  options: {
    tool: async (context) =>
      (await describeTools(context)).map((tool) => ({ value: tool.name, label: tool.name, details: tool })),
  },

  async run({ tool, arguments: input }, context) {
    const { callTool: call } = await import('./client.ts');
    const { content, structuredContent, isError } = await call(context, tool, input);
    const texts: string[] = [];
    const files: FileReference[] = [];
    async function keep(base64: string, type = 'application/octet-stream'): Promise<void> {
      const name = `result-${files.length + 1}.${/\/(\w+)/.exec(type)?.[1] ?? 'bin'}`;
      files.push(await context.files.create(Buffer.from(base64, 'base64'), { name, type }));
    }

    for (const part of content) {
      if (part.type === 'text') texts.push(part.text);
      else if (part.type === 'resource_link') texts.push(`${part.name}: ${part.uri}`);
      else if (part.type !== 'resource') await keep(part.data, part.mimeType);
      else if ('text' in part.resource) texts.push(part.resource.text);
      else await keep(part.resource.blob, part.resource.mimeType);
    }
    const hasObject = structuredContent !== undefined;
    const text = texts.length === 0 && hasObject ? JSON.stringify(structuredContent) : texts.join('\n');
    if (isError) throw new ActionError(`The tool "${tool}" failed: ${text || 'it gave no reason'}`);
    return { text, ...(hasObject && { object: structuredContent }), files };
  },
});
