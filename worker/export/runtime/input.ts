import type { z } from 'zod';
import { describeSchemaIssue } from '../../workflow/issues.ts';
import { toFieldSchema } from '../../workflow/node-type.ts';
import { coerce } from '../../workflow/template/coerce.ts';

/** Gives each value its field's type where that loses nothing, such as a number for a text field, and checks it. */
export function parseInput<Schema extends z.ZodType>(schema: Schema, written: unknown): z.output<Schema> {
  const input = coerce(written, toFieldSchema(schema, 'input'));
  const parsed = schema.safeParse(input);
  if (parsed.success) return parsed.data;
  const plain = JSON.parse(JSON.stringify(input));
  const messages = parsed.error.issues.slice(0, 3).map((issue) => describeSchemaIssue(issue, plain));
  throw new Error(messages.join('; '));
}
