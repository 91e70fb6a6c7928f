import type { z } from 'zod';
import { schemaIssues } from '../workflow/issues.ts';
import { Refusal } from '../workflow/refusal.ts';

export function parseOrRefuse<Schema extends z.ZodType>(
  schema: Schema,
  input: unknown,
  what: string,
): z.output<Schema> {
  const parsed = schema.safeParse(input);
  if (parsed.success) return parsed.data;
  throw new Refusal('bad_request', `${what} is not valid`, schemaIssues(parsed.error, input));
}
