import { z } from 'zod';
import { charsetOf, mediaTypeOf, readBytes } from '../../../plugins/_sdk/index.ts';
import {
  convertFile,
  exportWorkspace,
  importWorkflows,
  readImportReport,
  replaceImportReport,
} from '../../operations/transfer.ts';
import { requireWorkflow } from '../../operations/workflows.ts';
import { importedSchema } from '../../shapes/transfer.ts';
import { documentSchema } from '../../workflow/document.ts';
import { importReportSchema } from '../../workflow/import-report.ts';
import { limits } from '../../workflow/limits.ts';
import { Refusal } from '../../workflow/refusal.ts';
import { fileNameFor, serializeDocument } from '../../workflow/serialize.ts';
import { route } from '../routing/route.ts';
import { streamOf } from '../routing/text-stream.ts';
import { requestDraftRoutes } from './requests.ts';

function download(body: BodyInit, name: string): Response {
  const fileName = encodeURIComponent(fileNameFor(name));
  const headers = {
    'content-type': 'application/json; charset=utf-8',
    'content-disposition': `attachment; filename*=UTF-8''${fileName}`,
  };
  return new Response(body, { headers });
}

async function fileIn(request: Request): Promise<[bytes: Uint8Array, charset: string | undefined]> {
  const contentType = request.headers.get('content-type');
  if (mediaTypeOf(contentType) === 'multipart/form-data')
    throw new Refusal('bad_request', "Send the file's bytes as the body, and not a form: curl --data-binary @file");
  return [await readBytes(request, limits.valueBytes), charsetOf(contentType)];
}

const storedReport = z.strictObject({ report: importReportSchema.nullable() });

export const transferRoutes = [
  ...requestDraftRoutes,
  route({
    method: 'post',
    path: '/api/import',
    access: 'draft',
    summary: "Import a file's workflows as new drafts: all of them, or none",
    describedBody: z.unknown(),
    status: 201,
    reply: z.object({ items: z.array(importedSchema) }),
    handle: async ({ requester, request }) => ({ items: await importWorkflows(requester, ...(await fileIn(request))) }),
  }),
  route({
    method: 'post',
    path: '/api/import/convert',
    access: 'draft',
    summary: "Convert a file's workflows as an import would, and store nothing",
    describedBody: z.unknown(),
    reply: z.object({ items: z.array(importedSchema.omit({ id: true })) }),
    async handle({ requester, request }) {
      const converted = await convertFile(requester, ...(await fileIn(request)));
      return { items: converted.map(({ document, report }) => ({ document, report })) };
    },
  }),
  route({
    method: 'get',
    path: '/api/workflows/{id}/import-report',
    access: 'read',
    summary: 'Read what the import of a workflow reported. It is null when there is nothing, or it was dismissed',
    reply: storedReport,
    handle: async ({ requester, params }) => ({ report: await readImportReport(requester, params.id) }),
  }),
  route({
    method: 'put',
    path: '/api/workflows/{id}/import-report',
    access: 'draft',
    summary: 'Replace that report, to mark findings as done, or dismiss it with null',
    body: storedReport,
    reply: storedReport,
    handle: async ({ requester, params, body }) => ({
      report: await replaceImportReport(requester, params.id, body.report),
    }),
  }),
  route({
    method: 'get',
    path: '/api/export',
    access: 'read',
    summary: "Download every workflow's draft as one file",
    handle: ({ requester }) => download(streamOf(exportWorkspace(requester)), 'workflows'),
  }),
  route({
    method: 'get',
    path: '/api/workflows/{id}/document',
    access: 'read',
    summary: 'Download the draft as JSON whose keys are always in the same order',
    reply: documentSchema,
    async handle({ requester, params }) {
      const { document } = await requireWorkflow(requester, params.id);
      return download(serializeDocument(document), document.name);
    },
  }),
];
