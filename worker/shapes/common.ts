import { z } from 'zod';
import { documentSchema } from '../workflow/document.ts';
import { issueSchema } from '../workflow/issues.ts';
import { limits } from '../workflow/limits.ts';

// What the API sends and takes. The editor imports these types, so nothing here may depend on the Workers runtime.

export const errorSchema = z
  .object({ error: z.object({ code: z.string(), message: z.string(), issues: z.array(issueSchema).optional() }) })
  .meta({ id: 'Error' });

export const pageOf = <Item extends z.ZodType>(item: Item) =>
  z.object({ items: z.array(item), next: z.string().nullable() });

export const pageQuery = z.object({
  cursor: z.string().max(2000).optional(),
  limit: z.coerce.number().int().min(1).max(limits.pageSize).default(50),
});

export const waitQuery = z.object({
  wait: z.coerce
    .number()
    .min(0)
    .default(0)
    .meta({ description: `Seconds to wait for the run to end. No wait lasts longer than ${limits.waitSeconds}` }),
});

export const waitMsOf = ({ wait }: z.infer<typeof waitQuery>) => Math.min(wait, limits.waitSeconds) * 1000;

export const versionChoice = z.union(
  [z.int(), z.enum(['published', 'draft'])],
  'Give a version\'s number, "published" or "draft"',
);

export const workflowSummarySchema = z.object({
  id: z.string(),
  name: z.string(),
  folder: z.string().nullable(),
  /** When false, no trigger starts it. */
  enabled: z.boolean(),
  revision: z.number(),
  /** The published version, and the revision of the draft that it was made from. */
  published: z.object({ version: z.number(), revision: z.number() }).nullable(),
  /** Whether the draft differs from that version, other than in positions, notes and pins. */
  hasUnpublishedEdits: z.boolean(),
  createdAt: z.iso.datetime(),
  updatedAt: z.iso.datetime(),
});

export const workflowSchema = z
  .object({ ...workflowSummarySchema.shape, document: documentSchema })
  .meta({ id: 'Workflow' });

export const connectionSchema = z
  .object({
    name: z.string(),
    type: z.string(),
    /** Only the values that are not secret. */
    values: z.record(z.string(), z.unknown()),
    status: z.enum(['ready', 'needs-authorization']),
    /** Why it needs authorization. */
    statusReason: z.string().optional(),
    updatedAt: z.iso.datetime(),
  })
  .meta({ id: 'Connection' });

export const starterSchema = z.object({
  id: z.string(),
  name: z.string(),
  description: z.string(),
  /** The services that it needs a connection to. */
  needs: z.array(z.string()),
  document: documentSchema,
});

export type { FileReference } from '../../plugins/_sdk/files.ts';
export type Starter = z.infer<typeof starterSchema>;
export type ApiErrorBody = z.infer<typeof errorSchema>;
export type WorkflowSummary = z.infer<typeof workflowSummarySchema>;
export type Workflow = z.infer<typeof workflowSchema>;
export type { Session } from './team.ts';
export type Connection = z.infer<typeof connectionSchema>;

export const searchQuery = z.string().max(limits.titleCharacters).optional().meta({
  description:
    "Text in a run's title or in its trigger's payload, or a run's id. A page may be short or empty while there is a next",
});
