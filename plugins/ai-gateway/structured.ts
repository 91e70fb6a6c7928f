import { ActionError, messageOf, parseJson, z } from '../_sdk/index.ts';

type JsonSchema = Record<string, unknown>;

/** The schema builder leaves an object without fields behind when its last field is removed. */
export function hasFields(schema: JsonSchema | undefined): schema is JsonSchema {
  if (!schema) return false;
  const { type = 'object', properties = {}, required: _, additionalProperties, ...keywords } = schema;
  return (
    type !== 'object' || Boolean(additionalProperties) || Object.keys({ ...Object(properties), ...keywords }).length > 0
  );
}

function checkerFor(schema: JsonSchema): z.ZodType {
  try {
    return z.fromJSONSchema(schema as z.core.JSONSchema.JSONSchema);
  } catch (error) {
    throw new ActionError(`"schema" is not a JSON Schema that answers can be checked against: ${messageOf(error)}`);
  }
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
export function structuredOutput(schema: JsonSchema, maxDepth: number) {
  const checker = checkerFor(schema);
  return {
    // Strict mode refuses optional fields.
    responseFormat: { type: 'json_schema', json_schema: { name: 'response', schema, strict: false } },
    read(text: string): unknown {
      const checked = checker.safeParse(parseAnswer(text, maxDepth));
      if (checked.success) return checked.data;
      const [issue] = checked.error.issues;
      const place = issue?.path.length ? ` at "${issue.path.join('.')}"` : '';
      throw new ActionError(`The model's answer does not follow the schema${place}: ${issue?.message}`, {
        retry: true,
      });
    },
  };
}
