import { z } from 'zod';

// The editor imports these types, so nothing here may depend on the Workers runtime.

const bucketSchema = z.object({
  start: z.iso.datetime(),
  succeeded: z.number(),
  failed: z.number(),
  cancelled: z.number(),
  /** The durations of the runs, added up. */
  totalMs: z.number(),
  longestMs: z.number(),
});

export const rangeSchema = z.enum(['day', 'week', 'month']);

export const statsSchema = z.object({
  spanMs: z.number(),
  overall: z.array(bucketSchema),
  workflows: z.array(z.object({ id: z.string(), buckets: z.array(bucketSchema) })),
});

export type Bucket = z.infer<typeof bucketSchema>;
export type StatsRange = z.infer<typeof rangeSchema>;
export type Stats = z.infer<typeof statsSchema>;
