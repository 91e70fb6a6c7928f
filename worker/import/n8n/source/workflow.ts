import { z } from 'zod';
import { schemaIssues } from '../../../workflow/issues.ts';
import { isObject, type JsonObject } from '../../../workflow/json.ts';
import { limits } from '../../../workflow/limits.ts';
import { Refusal } from '../../../workflow/refusal.ts';
import type { Report } from '../../importer.ts';

const record = z.record(z.string(), z.unknown());
const flag = z.boolean().optional().catch(undefined);
const count = z.coerce.number().optional().catch(undefined);

const nodeSchema = z.object({
  name: z.string().min(1),
  type: z.string().min(1),
  typeVersion: z.coerce.number().catch(1),
  position: z.tuple([z.coerce.number(), z.coerce.number()]).catch([0, 0]),
  parameters: record.nullish().transform((parameters) => parameters ?? {}),
  credentials: record.catch({}),
  notes: z.string().optional().catch(undefined),
  disabled: flag,
  executeOnce: flag,
  alwaysOutputData: flag,
  retryOnFail: flag,
  continueOnFail: flag,
  maxTries: count,
  waitBetweenTries: count,
  onError: z.string().optional().catch(undefined),
});

const targetSchema = z.object({ node: z.string(), index: z.coerce.number().int().min(0).catch(0) });
const outputsSchema = z.array(z.array(targetSchema).nullable());

const fileSchema = z.object({
  name: z.string().optional().catch(undefined),
  description: z.string().optional().catch(undefined),
  nodes: z.array(nodeSchema),
  connections: z.record(z.string(), z.record(z.string(), z.unknown())).nullish(),
  settings: record.catch({}),
  pinData: record.catch({}),
});

/** `kind` is the type without its package: `set`, or `lc.agent` for the AI nodes. A community node keeps its whole type. */
export type SourceNode = z.infer<typeof nodeSchema> & { kind: string; pinned?: unknown[] };

export interface SourceEdge {
  from: SourceNode;
  output: number;
  to: SourceNode;
  input: number;
  /** `main` carries items. The others, such as `ai_tool`, attach a sub-node to its user. */
  kind: string;
}

export interface SourceWorkflow {
  name?: string;
  description?: string;
  settings: JsonObject;
  nodes: SourceNode[];
  stickyNotes: SourceNode[];
  edges: SourceEdge[];
}

const kindOf = (type: string) => type.replace(/^n8n-nodes-base\./, '').replace(/^@n8n\/n8n-nodes-langchain\./, 'lc.');

function pinnedItems(pinned: unknown): unknown[] | undefined {
  if (!Array.isArray(pinned)) return undefined;
  return pinned.map((item) => (isObject(item) && isObject(item.json) ? item.json : item));
}

function indexByName(nodes: SourceNode[]): Map<string, SourceNode> {
  const byName = new Map<string, SourceNode>();
  for (const node of nodes) {
    if (byName.has(node.name))
      throw new Refusal('bad_request', `Two nodes are named "${node.name}", so their connections cannot be told apart`);
    byName.set(node.name, node);
  }
  return byName;
}

function readEdges(connections: Record<string, JsonObject>, nodes: SourceNode[], report: Report): SourceEdge[] {
  const byName = indexByName(nodes);
  const edges = new Map<string, SourceEdge>();
  for (const [name, kinds] of Object.entries(connections)) {
    for (const [kind, written] of Object.entries(kinds)) {
      const outputs = outputsSchema.safeParse(written);
      if (!outputs.success)
        throw new Refusal('bad_request', `The connections of "${name}" are not lists of {node, type, index}`);
      for (const [output, targets] of outputs.data.entries()) {
        for (const { node, index: input } of targets ?? []) {
          const [from, to] = [byName.get(name), byName.get(node)];
          if (from && to)
            edges.set(JSON.stringify([name, kind, output, node, input]), { from, output, to, input, kind });
          else
            report.add('attention', `The connection from "${name}" to "${node}" names a missing node, and was removed`);
        }
      }
    }
  }
  if (edges.size > limits.edges)
    throw new Refusal('too_large', `The workflow has ${edges.size} connections; the limit is ${limits.edges}`);
  return [...edges.values()];
}

/** Checks the shape of one workflow, or of copied nodes, and refuses what n8n could not have written. */
export function readWorkflow(entry: JsonObject, report: Report): SourceWorkflow {
  const parsed = fileSchema.safeParse(entry);
  if (!parsed.success) {
    const issues = schemaIssues(parsed.error, entry);
    throw new Refusal('bad_request', `This n8n workflow is damaged: ${issues[0]?.message}`, issues);
  }
  const { connections, pinData, ...file } = parsed.data;
  const all = file.nodes.map((node) => ({ ...node, kind: kindOf(node.type), pinned: pinnedItems(pinData[node.name]) }));
  const nodes = all.filter(({ kind }) => kind !== 'stickyNote');
  if (nodes.length > limits.nodes)
    throw new Refusal('too_large', `The workflow has ${nodes.length} nodes; the limit is ${limits.nodes}`);
  const stickyNotes = all.filter(({ kind }) => kind === 'stickyNote');
  return { ...file, nodes, stickyNotes, edges: readEdges(connections ?? {}, nodes, report) };
}
