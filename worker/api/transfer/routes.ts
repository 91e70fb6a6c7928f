import { z } from 'zod';
import { charsetOf, mediaTypeOf, readBytes } from '../../../plugins/_sdk/index.ts';
import { exportWorkspace, importWorkflows } from '../../operations/transfer.ts';
import { requireWorkflow } from '../../operations/workflows.ts';
import { importedSchema } from '../../shapes/transfer.ts';
import { documentSchema } from '../../workflow/document.ts';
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
    async handle({ requester, request }) {
      const contentType = request.headers.get('content-type');
      if (mediaTypeOf(contentType) === 'multipart/form-data')
        throw new Refusal('bad_request', "Send the file's bytes as the body, and not a form: curl --data-binary @file");
      const bytes = await readBytes(request, limits.valueBytes);
      return { items: await importWorkflows(requester, bytes, charsetOf(contentType)) };
    },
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
