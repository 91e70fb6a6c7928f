import { z } from 'zod';

export const storeEntrySchema = z
  .object({ key: z.string(), value: z.unknown(), expiresAt: z.iso.datetime().nullable(), updatedAt: z.iso.datetime() })
  .meta({ id: 'StoreEntry' });

export const storeValueSchema = z.strictObject({
  value: z.unknown().refine((value) => value !== undefined, 'Give a value'),
  ttl: z.string().optional().meta({ description: 'A duration, such as 7d, after which the key expires' }),
});

export type StoreEntry = z.infer<typeof storeEntrySchema>;
