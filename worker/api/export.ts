import { z } from 'zod';
import { defaultTrigger } from '../engine/client/launch.ts';
import { catalogue } from '../engine/registry/catalogue.ts';
import { type SourceWorkflow, workflowsCalledBy } from '../export/request.ts';
import type { Requester } from '../operations/requester.ts';
import { pinVersion, requireValid } from '../operations/workflows.ts';
import { findConnection } from '../store/connections.ts';
import { database } from '../store/database.ts';
import { readVariables } from '../store/variables.ts';
import { findPublished } from '../store/versions.ts';
import { EXPORT_TARGETS, type ExportTarget, exportedProjectSchema } from '../workflow/code-export.ts';
import type { WorkflowDocument } from '../workflow/document.ts';
import { formatBytes, limits } from '../workflow/limits.ts';
import { Refusal } from '../workflow/refusal.ts';
import { route } from './routing/route.ts';

const exportQuery = z.object({
  target: z.enum(Object.keys(EXPORT_TARGETS) as ExportTarget[]),
  version: z
    .union(
      [z.enum(['draft', 'published']), z.string().regex(/^\d+$/).transform(Number)],
      'Use draft, published or a number',
    )
    .default('draft'),
});

/** The generator holds the source of every plugin, so it stays out of a cold start. */
const loadExporter = () => import('../export/index.ts');

const toSource = (id: string, document: WorkflowDocument): SourceWorkflow => ({
  id,
  document,
  defaultTrigger: defaultTrigger(document).id,
});

/** One that is missing, or in another workspace, is left out. The export then names the node that calls it. */
async function findCalled({ env, workspaceId }: Requester, document: WorkflowDocument): Promise<SourceWorkflow[]> {
  const { onFailure } = document.settings ?? {};
  const ids = new Set([...workflowsCalledBy(document), ...(onFailure ? [onFailure] : [])]);
  const called: SourceWorkflow[] = [];
  let bytes = 0;
  for (const id of ids) {
    if (ids.size > limits.exportWorkflows)
      throw new Refusal(
        'invalid',
        `It calls more than the limit of ${limits.exportWorkflows} workflows for one export`,
      );
    const published = await findPublished(database(env), id);
    if (published?.workspaceId !== workspaceId) continue;
    bytes += JSON.stringify(published.document).length;
    if (bytes > limits.exportDocumentBytes) {
      const most = formatBytes(limits.exportDocumentBytes);
      throw new Refusal('invalid', `The workflows that it calls are over the limit of ${most} for one export`);
    }
    // A plugin that it was published with may have gone since.
    requireValid(published.document);
    called.push(toSource(id, published.document));
    for (const next of workflowsCalledBy(published.document)) ids.add(next);
  }
  return called;
}

async function findConnectionTypes({ env, workspaceId }: Requester, sources: SourceWorkflow[]) {
  const names = new Set(
    sources.flatMap(({ document }) => document.nodes.flatMap(({ connection }) => connection ?? [])),
  );
  const types = new Map<string, string>();
  for (const name of names) {
    const connection = await findConnection(database(env), workspaceId, name);
    if (connection) types.set(name, connection.type);
  }
  return types;
}

async function exportWorkflow(requester: Requester, id: string, { target, version }: z.output<typeof exportQuery>) {
  const { document } = await pinVersion(requester, id, version);
  if (version !== 'draft') requireValid(document);
  const workflow = toSource(id, document);
  const called = await findCalled(requester, document);
  const connections = await findConnectionTypes(requester, [workflow, ...called]);
  const values = Object.entries(await readVariables(database(requester.env), requester.workspaceId));
  const variables = new Map(
    values.map(
      ([name, value]) => [name, value === '' ? 'empty' : typeof value === 'string' ? 'text' : 'json'] as const,
    ),
  );
  return (await loadExporter()).exportProject({ target, catalogue, workflow, called, connections, variables });
}

export const exportRoutes = [
  route({
    method: 'get',
    path: '/api/workflows/{id}/export',
    access: 'read',
    summary: 'Download a workflow as a TypeScript project, in a ZIP',
    query: exportQuery,
    async handle({ requester, params, query }) {
      const project = await exportWorkflow(requester, params.id, query);
      const disposition = `attachment; filename="${project.name}-${query.target}.zip"`;
      const zip = (await loadExporter()).toZip(project);
      return new Response(zip, { headers: { 'content-type': 'application/zip', 'content-disposition': disposition } });
    },
  }),
  route({
    method: 'get',
    path: '/api/workflows/{id}/code',
    access: 'read',
    summary: "Read the files of a workflow's export, and the code of each node",
    query: exportQuery,
    reply: exportedProjectSchema,
    handle: ({ requester, params, query }) => exportWorkflow(requester, params.id, query),
  }),
];
