import { z } from 'zod';

/**
 * A value that fits a JSON Schema. With `full` it has every optional part too.
 * Examples and defaults come first, since they also meet rules that the schema cannot state.
 */
function sampleOf(schema, full) {
  if (schema.examples) return schema.examples[0];
  if (schema.const !== undefined) return schema.const;
  if (schema.default !== undefined && schema.default !== null) return schema.default;
  if (schema.enum) return schema.enum[0];
  const alternatives = schema.anyOf ?? schema.oneOf;
  if (alternatives) return sampleOf(alternatives[0], full);
  switch ([schema.type].flat()[0]) {
    case 'object':
      return sampleFields(schema, (name) => full || schema.required?.includes(name), full);
    case 'array':
      return [sampleOf(schema.items ?? {}, full)];
    case 'number':
    case 'integer':
      return Math.max(1, schema.minimum ?? 1);
    case 'boolean':
      return true;
    default:
      return schema.format === 'email' ? 'jo@example.com' : 'https://sample.test/text';
  }
}

function sampleFields({ properties = {} }, isWanted, full) {
  const wanted = Object.entries(properties).filter(([name, field]) => isWanted(name, field));
  return Object.fromEntries(wanted.map(([name, field]) => [name, sampleOf(field, full)]));
}

export const jsonSchemaOf = (schema) => z.toJSONSchema(schema, { io: 'input', unrepresentable: 'any' });

/** A form filled in as its placeholders suggest: the required fields, and those that have an example. */
export function sampleForm(schema) {
  const form = jsonSchemaOf(schema);
  return sampleFields(form, (name, field) => field.examples || form.required?.includes(name), false);
}

/** An answer that an action's `http.json` would accept. */
export const sampleAnswer = (schema) => sampleOf(jsonSchemaOf(schema), true);
