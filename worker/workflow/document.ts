import { z } from 'zod';
import { schemaIssues } from './issues.ts';
import { isObject } from './json.ts';
import { exceedsBytes, formatBytes, limits } from './limits.ts';
import { Refusal } from './refusal.ts';

export const FORMAT = 1;

const positionSchema = z.strictObject({ x: z.number(), y: z.number() });

// This schema checks shape only, so that an unfinished draft saves. validate/ decides whether it can run.
export const nodeSchema = z
  .strictObject({
    id: z.string().min(1).max(100),
    type: z.string().max(200),
    label: z.string().max(500).optional(),
    description: z.string().optional(),
    position: positionSchema.optional(),
    connection: z.string().max(200).optional(),
    /** Runs the step once for each item of a list. Its config then sees `item` and `index`. */
    each: z
      .strictObject({
        items: z.unknown().optional(),
        concurrency: z.number().optional(),
        collect: z.unknown().optional(),
        flatten: z.boolean().optional(),
      })
      .optional(),
    config: z.record(z.string(), z.unknown()).default({}),
    retry: z
      .strictObject({
        attempts: z.number().optional(),
        delay: z.string().optional(),
        on: z.enum(['transient', 'any']).optional(),
      })
      .optional(),
    timeout: z.string().optional(),
    onError: z.enum(['fail', 'continue', 'branch']).optional(),
    join: z.enum(['all', 'any']).optional(),
    disabled: z.boolean().optional(),
    /** An output that test runs use in place of running the node. For a trigger, the sample that they start with. */
    pinned: z.unknown().optional(),
  })
  .meta({ id: 'Node' });

export const edgeSchema = z
  .strictObject({ from: z.string(), port: z.string().optional(), to: z.string() })
  .meta({ id: 'Edge' });

/** Text on the canvas. It never affects a run. */
export const noteSchema = z
  .strictObject({
    id: z.string().min(1).max(100),
    text: z.string(),
    position: positionSchema,
    size: z.strictObject({ width: z.number().positive(), height: z.number().positive() }).optional(),
  })
  .meta({ id: 'Note' });

export const settingsSchema = z.strictObject({
  title: z
    .string()
    .optional()
    .meta({
      title: 'Title of a run',
      description: 'Lists of runs show it, and a search finds it',
      examples: ['Order {{ trigger.body.id }}'],
    }),
  onFailure: z.string().optional().meta({
    title: 'When a run fails',
    description: 'A workflow to run, with the failed run and its error as input',
    widget: 'workflow',
  }),
  limits: z
    .strictObject({
      concurrency: z.number().optional().meta({ title: 'Runs at a time', templates: 'none' }),
      rate: z.number().optional().meta({ title: 'Runs started in a period', templates: 'none' }),
      per: z
        .string()
        .optional()
        .meta({ title: 'Period', widget: 'duration', examples: ['1m'], templates: 'none' }),
      key: z
        .string()
        .optional()
        .meta({ title: 'Separately for each', examples: ['{{ trigger.body.customer }}'] }),
    })
    .optional()
    .meta({ title: 'Limits', description: 'Runs over a limit queue in order' }),
  mcp: z
    .strictObject({
      enabled: z.boolean().optional().meta({ title: 'Offer the published version as a tool', templates: 'none' }),
      name: z.string().optional().meta({
        title: 'Tool name',
        description: "It follows run_. Without one, the workflow's name does",
        templates: 'none',
      }),
      input: z
        .record(z.string(), z.unknown())
        .optional()
        .meta({ title: 'Arguments', widget: 'schema', templates: 'none' }),
    })
    .optional()
    .meta({ title: 'MCP', description: "Clients see the workflow's description" }),
});

export const documentSchema = z
  .strictObject({
    format: z.literal(FORMAT).default(FORMAT),
    name: z.string().max(500).default('Untitled'),
    description: z.string().optional(),
    nodes: z.array(nodeSchema),
    edges: z.array(edgeSchema).default([]),
    notes: z.array(noteSchema).optional(),
    output: z.unknown().optional(),
    settings: settingsSchema.optional(),
  })
  .meta({ id: 'Document' });

export type Position = z.infer<typeof positionSchema>;
export type WorkflowNode = z.infer<typeof nodeSchema>;
export type WorkflowEdge = z.infer<typeof edgeSchema>;
export type WorkflowNote = z.infer<typeof noteSchema>;
export type WorkflowDocument = z.infer<typeof documentSchema>;

export const isTrigger = (node: { type: string }) => node.type.startsWith('trigger/');

function refuseOversized(input: Record<string, unknown>): void {
  for (const part of ['nodes', 'edges'] as const) {
    const list = input[part];
    if (Array.isArray(list) && list.length > limits[part]) {
      const most = limits[part].toLocaleString('en');
      throw new Refusal('too_large', `The document has ${list.length} ${part}; the limit is ${most}`);
    }
  }
  if (exceedsBytes(JSON.stringify(input), limits.documentBytes)) {
    throw new Refusal('too_large', `The document is over the limit of ${formatBytes(limits.documentBytes)}`);
  }
}

/** Reads untrusted JSON as a document, or throws a refusal that names the cause. */
export function parseDocument(input: unknown): WorkflowDocument {
  if (!isObject(input)) throw new Refusal('bad_request', 'A workflow document is a JSON object with "nodes"');
  if (typeof input.format === 'number' && input.format > FORMAT) {
    throw new Refusal('bad_request', `The document has format ${input.format}; this Runnel reads format ${FORMAT}`);
  }
  refuseOversized(input);
  const parsed = documentSchema.safeParse(input);
  if (parsed.success) return parsed.data;
  throw new Refusal('bad_request', 'This is not a workflow document', schemaIssues(parsed.error, input));
}
