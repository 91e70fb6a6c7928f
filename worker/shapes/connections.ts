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
    /** It uses OAuth 2. A person then has to consent, unless its value `grant` is other than `authorization-code`. */
    oauth: z.boolean(),
    /** What to do at the service, and the page to do it on. */
    guide: z.object({ steps: z.array(z.string()), url: z.string().optional() }).optional(),
  })
  .meta({ id: 'ConnectionType' });

export const testResultSchema = z.object({ ok: z.boolean(), message: z.string() }).meta({ id: 'ConnectionTest' });

export const variableSchema = z
  .object({ name: z.string(), value: z.unknown(), updatedAt: z.iso.datetime() })
  .meta({ id: 'Variable' });

export type ConnectionTypeInfo = z.infer<typeof connectionTypeSchema>;
export type TestResult = z.infer<typeof testResultSchema>;
export type Variable = z.infer<typeof variableSchema>;
