import { ActionError, loadPatternMatcher, messageOf, parseJson, z } from '../_sdk/index.ts';
import type { JsonSchema } from './reply.ts';

/** The schema builder leaves an object without fields behind when its last field is removed. */
export function hasFields(schema: JsonSchema | undefined): schema is JsonSchema {
  if (!schema) return false;
  const { type = 'object', properties = {}, required: _, additionalProperties, ...keywords } = schema;
  return (
    type !== 'object' || Boolean(additionalProperties) || Object.keys({ ...Object(properties), ...keywords }).length > 0
  );
}

type Checker = Pick<z.ZodType, 'safeParse'>;

async function checkerFor(schema: JsonSchema): Promise<Checker> {
  const matcher = await loadPatternMatcher();
  // Without a type, zod would take any value for a schema that plainly describes an object.
  const typed = 'properties' in schema ? { type: 'object', ...schema } : schema;
  const build = () => z.fromJSONSchema(typed as z.core.JSONSchema.JSONSchema);
  try {
    build();
    // Built again for each value, since its patterns have a budget only within the call that made them.
    return { safeParse: (value) => matcher.during(() => build().safeParse(value)) };
  } catch (error) {
    throw new ActionError(`"schema" is not a JSON Schema that answers can be checked against: ${messageOf(error)}`);
  }
}

/** Where a value leaves its schema, and how: ` at "lines.0.count": Invalid input`. */
function describeMisfit({ issues }: z.ZodError): string {
  return issues
    .slice(0, 5)
    .map(({ path, message }) => `${path.length > 0 ? ` at "${path.join('.')}"` : ''}: ${message}`)
    .join(';');
}

function parseAnswer(text: string, maxDepth: number): unknown {
  const fenced = /^```(?:json)?(.*)```$/is.exec(text.trim())?.[1];
  try {
    return parseJson(fenced ?? text, maxDepth);
  } catch {
    throw new ActionError(`The model's answer is not JSON: ${text.slice(0, 16_000)}`, { retry: true });
  }
}

/** Made before the model is called, so that a faulty schema costs nothing. A faulty answer is worth another attempt. */
export async function answerReader(schema: JsonSchema, maxDepth: number): Promise<(text: string) => unknown> {
  const checker = await checkerFor(schema);
  return (text) => {
    const checked = checker.safeParse(parseAnswer(text, maxDepth));
    if (checked.success) return checked.data;
    throw new ActionError(`The model's answer does not follow the schema${describeMisfit(checked.error)}`, {
      retry: true,
    });
  };
}
