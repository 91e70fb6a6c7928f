import { z } from 'zod';
import { allNodeTypes } from '../engine/registry/catalogue.ts';
import type { Requester } from '../operations/requester.ts';
import { connectionNames } from '../operations/transfer.ts';
import {
  createWorkflow,
  publishWorkflow,
  removeWorkflow,
  requireWorkflow,
  saveWorkflow,
  toWorkflow,
  toWorkflowSummary,
  verdictOn,
} from '../operations/workflows.ts';
import type { Workflow } from '../shapes/common.ts';
import { database } from '../store/database.ts';
import { listWorkflowsFrom } from '../store/workflow-tools.ts';
import { documentSchema, edgeSchema, nodeSchema, parseDocument } from '../workflow/document.ts';
import { limits } from '../workflow/limits.ts';
import { searchNodeTypes } from '../workflow/node-search.ts';
import { defineTool } from './tool.ts';

export const workflowId = z.string().meta({ description: "The workflow's id, from list_workflows" });

// Copied without their ids, so that the JSON Schema has no references for a client to follow.
const parts = {
  name: z.string().max(500),
  description: documentSchema.shape.description,
  nodes: z.array(z.strictObject(nodeSchema.shape)),
  edges: z.array(z.strictObject(edgeSchema.shape)),
  output: z.unknown().optional().meta({ description: "A template for the run's result" }),
  settings: documentSchema.shape.settings,
};

/** A model that wrote a draft learns at once what is wrong with it. */
async function withVerdict(requester: Requester, { document, ...summary }: Workflow) {
  return { ...summary, ...(await verdictOn(requester, document)) };
}

export const buildingTools = [
  defineTool({
    name: 'list_workflows',
    description: 'Lists the workflows of the workspace, newest first, without their documents',
    access: 'read',
    input: z.object({
      limit: z.int().min(1).max(limits.pageSize).default(50),
      offset: z.int().min(0).default(0),
    }),
    async run({ env, workspaceId }, { limit, offset }) {
      const rows = await listWorkflowsFrom(database(env), workspaceId, offset, limit + 1);
      return { workflows: rows.slice(0, limit).map(toWorkflowSummary), hasMore: rows.length > limit };
    },
  }),
  defineTool({
    name: 'get_workflow',
    description: "Reads a workflow's draft: its nodes, edges and revision",
    access: 'read',
    input: z.object({ workflowId }),
    run: async (requester, input) => toWorkflow(await requireWorkflow(requester, input.workflowId)),
  }),
  defineTool({
    name: 'create_workflow',
    description: 'Creates a draft, and says what stops it from running. Call list_available_actions first',
    access: 'draft',
    input: z.strictObject(parts),
    run: async (requester, document) => withVerdict(requester, await createWorkflow(requester, document)),
  }),
  defineTool({
    name: 'update_workflow',
    description: 'Replaces the given parts of a draft. "nodes" and "edges" are each replaced whole',
    access: 'draft',
    isDestructive: true,
    input: z.strictObject({
      workflowId,
      ...z.object(parts).partial().shape,
      revision: z.int().optional().meta({ description: 'Refuse if the draft is no longer at this revision' }),
    }),
    async run(requester, { workflowId: id, revision, ...changes }) {
      const draft = await requireWorkflow(requester, id);
      return withVerdict(
        requester,
        await saveWorkflow(requester, id, revision ?? draft.revision, { ...draft.document, ...changes }),
      );
    },
  }),
  defineTool({
    name: 'delete_workflow',
    description: 'Deletes a workflow and its versions',
    access: 'draft',
    isDestructive: true,
    input: z.object({ workflowId }),
    async run(requester, input) {
      await removeWorkflow(requester, input.workflowId);
      return { id: input.workflowId, deleted: true };
    },
  }),
  defineTool({
    name: 'duplicate_workflow',
    description: "Copies a workflow's draft",
    access: 'draft',
    input: z.object({ workflowId }),
    async run(requester, input) {
      const { document } = await requireWorkflow(requester, input.workflowId);
      const name = `${document.name.slice(0, 490).toWellFormed()} (copy)`;
      return withVerdict(requester, await createWorkflow(requester, { ...document, name }));
    },
  }),
  defineTool({
    name: 'validate_workflow',
    description: 'Checks a draft, the given parts, or a draft with those parts replaced. Nothing is stored',
    access: 'read',
    input: z.strictObject({ workflowId, ...parts }).partial(),
    async run(requester, { workflowId: id, ...given }) {
      const stored = id === undefined ? {} : (await requireWorkflow(requester, id)).document;
      return verdictOn(requester, parseDocument({ ...stored, ...given }));
    },
  }),
  defineTool({
    name: 'publish_workflow',
    description: 'Makes the draft the version that triggers and other workflows run',
    access: 'write',
    isDestructive: true,
    input: z.object({ workflowId, revision: z.int().optional() }),
    run: (requester, input) => publishWorkflow(requester, input.workflowId, input.revision),
  }),
  defineTool({
    name: 'list_available_actions',
    description: 'Lists the node types, triggers and flow nodes too, with JSON Schemas of config and output',
    access: 'read',
    input: z.object({
      search: z
        .string()
        .default('')
        .meta({ description: 'Plain words, such as "if" or "send email", or a type. The best match comes first' }),
    }),
    run(_, { search }) {
      const found = searchNodeTypes(allNodeTypes(), search);
      return { actions: found.map(({ icon: _icon, display: _display, keywords: _keywords, ...action }) => action) };
    },
  }),
  defineTool({
    name: 'list_integrations',
    description: 'Lists the names and types of the connections that a node can name in "connection"',
    access: 'read',
    input: z.object({}),
    run: async (requester) => ({ integrations: await connectionNames(requester) }),
  }),
];
