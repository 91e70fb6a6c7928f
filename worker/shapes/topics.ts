import { z } from 'zod';
import { RUN_STATUSES } from '../workflow/run.ts';

export const receiptSchema = z.object({ id: z.string(), deliverAt: z.iso.datetime() });

export const messageSchema = receiptSchema.extend({
  publishedAt: z.iso.datetime(),
  subscribers: z.array(
    z.object({
      workflow: z.string(),
      trigger: z.string(),
      runId: z.string().nullable(),
      status: z.enum(['pending', 'skipped', ...RUN_STATUSES]).meta({ description: '"skipped": it was switched off' }),
    }),
  ),
});

export type TopicMessage = z.infer<typeof messageSchema>;
