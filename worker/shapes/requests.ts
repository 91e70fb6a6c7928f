import { z } from 'zod';

const fields = z.record(z.string(), z.unknown());

export const curlInput = z.strictObject({ command: z.string().meta({ description: 'For bash or cmd.exe' }) });

export const openApiInput = z.strictObject({
  document: z.union([z.string(), fields]).meta({ description: 'OpenAPI 2 or 3: an object, or JSON or YAML text' }),
  operation: z
    .string()
    .optional()
    .meta({ description: 'An operationId, or "GET /pets/{id}". Leave it out to list them' }),
  include: z
    .array(z.string())
    .optional()
    .meta({ description: 'The ids of optional inputs to add, such as query.limit' }),
});

export const requestDraftSchema = z
  .object({
    config: fields.meta({ description: 'For a node of type http/request. It holds no credential' }),
    label: z.string().optional(),
    connection: z.object({ type: z.string(), values: fields }).optional().meta({ description: 'A connection to make' }),
    notes: z.array(z.string()),
    optional: z.array(z.object({ id: z.string(), description: z.string() })).optional(),
  })
  .meta({ id: 'RequestDraft' });

export const operationListSchema = z.object({
  operations: z.array(
    z.object({ id: z.string(), operationId: z.string().optional(), summary: z.string(), isDeprecated: z.boolean() }),
  ),
});
