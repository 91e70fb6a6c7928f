import { isObject } from '../../../worker/workflow/json.ts';
import type { FieldSchema } from '../../../worker/workflow/node-type.ts';

const typeOf = (value: unknown) => (Array.isArray(value) ? 'array' : typeof value);

function describeObjects(samples: Record<string, unknown>[]): FieldSchema {
  const fields = [...Map.groupBy(samples.flatMap(Object.entries), ([name]) => name)].map(([name, entries]) => ({
    name,
    values: entries.map(([, value]): unknown => value),
  }));
  const isAlwaysSet = ({ values }: (typeof fields)[number]) =>
    values.length === samples.length && !values.includes(null);
  const required = fields.filter(isAlwaysSet).map(({ name }) => name);
  return {
    type: 'object',
    properties: Object.fromEntries(fields.map(({ name, values }) => [name, describe(values)])),
    ...(required.length > 0 && { required }),
  };
}

/** Values of different types, or a null, say too little about what else may come, so anything passes there. */
function describe(samples: unknown[]): FieldSchema {
  const [type, ...others] = new Set(samples.map(typeOf));
  if (!type || others.length > 0 || samples.includes(null)) return {};
  if (type === 'array') return { type, items: describe(samples.flat()) };
  return type === 'object' ? describeObjects(samples.filter(isObject)) : { type };
}

/** A JSON Schema that the sample passes. Fields that it does not have stay allowed, since senders add new ones. */
export const inferSchema = (sample: unknown): FieldSchema => describe([sample]);
