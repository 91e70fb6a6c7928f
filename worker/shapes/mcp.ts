import { z } from 'zod';

export const grantSchema = z.object({
  clientId: z.string(),
  /** As the client gave it. Nobody has checked it. */
  name: z.string().nullable(),
  scope: z.enum(['read', 'write']).nullable(),
  createdAt: z.iso.datetime(),
});

export type Grant = z.infer<typeof grantSchema>;
