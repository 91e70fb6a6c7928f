import { z } from 'zod';
import { previewValue, sampleOfStep } from '../../operations/previews.ts';
import { replayDraft } from '../../operations/replay.ts';
import { testStep } from '../../operations/step-tests.ts';
import { waitMsOf, waitQuery } from '../../shapes/common.ts';
import {
  previewRequestSchema,
  previewSchema,
  stepSampleRequestSchema,
  stepSampleSchema,
  stepTestSchema,
} from '../../shapes/samples.ts';
import { previewForm } from '../../triggers/form/preview.ts';
import { replayReportSchema } from '../../workflow/replay.ts';
import { runSchema } from '../../workflow/run.ts';
import { route } from '../routing/route.ts';

// Ways to try a draft before it is published.

export const dryRunRoutes = [
  route({
    method: 'post',
    path: '/api/workflows/{id}/steps/{node}/test',
    access: 'write',
    summary: 'Really run one step of the draft on the sample data, or with upTo, the steps that lead to it too',
    query: waitQuery,
    body: stepTestSchema,
    status: 201,
    reply: runSchema,
    handle: ({ requester, params, query, body }) => testStep(requester, params.id, params.node, body, waitMsOf(query)),
  }),
  route({
    method: 'post',
    path: '/api/workflows/{id}/steps/{node}/sample',
    access: 'write',
    summary: "Give a step's output on the sample data: as recorded, or worked out now. Nothing is called",
    body: stepSampleRequestSchema,
    reply: stepSampleSchema,
    handle: ({ requester, params, body }) => sampleOfStep(requester, params.id, params.node, body),
  }),
  route({
    method: 'post',
    path: '/api/workflows/{id}/preview',
    access: 'write',
    summary: 'Evaluate the templates in a value as a node would, on the sample data. Nothing is called',
    body: previewRequestSchema,
    reply: previewSchema,
    handle: ({ requester, params, body }) => previewValue(requester, params.id, body),
  }),
  route({
    method: 'post',
    path: '/api/form-preview',
    access: 'read',
    summary: "Draw the page of a form trigger's config. Fields that are not complete are left out",
    body: z.strictObject({ name: z.string().default(''), config: z.record(z.string(), z.unknown()) }),
    reply: z.object({ html: z.string() }),
    handle: async ({ body }) => ({ html: await previewForm(body.name, body.config) }),
  }),
  route({
    method: 'post',
    path: '/api/workflows/{id}/replay',
    access: 'write',
    summary: 'Check the draft against recent runs, with outside calls answered from their records. Nothing is called',
    body: z.strictObject({ limit: z.int().min(1).max(50).default(10) }),
    reply: z.object({ items: z.array(replayReportSchema) }),
    handle: ({ requester, params, body }) => replayDraft(requester, params.id, body.limit),
  }),
];
