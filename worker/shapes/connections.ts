import { z } from 'zod';
import type { FieldSchema } from '../workflow/node-type.ts';

export const connectionTypeSchema = z
  .object({
    type: z.string(),
    plugin: z.string(),
    label: z.string(),
    description: z.string().optional(),
    /** An SVG document. */
    icon: z.string().optional(),
    /** The JSON Schema of its values. Those marked `secret` never come back. */
    fields: z.record(z.string(), z.unknown()) as z.ZodType<FieldSchema>,
    testable: z.boolean(),
  })
  .meta({ id: 'ConnectionType' });

export const testResultSchema = z.object({ ok: z.boolean(), message: z.string() }).meta({ id: 'ConnectionTest' });

export const variableSchema = z
  .object({ name: z.string(), value: z.unknown(), updatedAt: z.iso.datetime() })
  .meta({ id: 'Variable' });

export type ConnectionTypeInfo = z.infer<typeof connectionTypeSchema>;
export type TestResult = z.infer<typeof testResultSchema>;
export type Variable = z.infer<typeof variableSchema>;
