import { formatPath, isObject } from '../json.ts';

const TYPES = ['string', 'number', 'integer', 'boolean', 'null', 'array', 'object'];

function isPattern(pattern: unknown): boolean {
  try {
    return typeof pattern === 'string' && Boolean(new RegExp(pattern, 'u'));
  } catch {
    return false;
  }
}

/** The mistakes in a JSON Schema that would make it refuse every body, or none. */
export function* checkBodySchema(schema: unknown, path: string[] = []): Generator<string> {
  if (typeof schema === 'boolean') return;
  const subject = path.length > 0 ? `The schema of "${formatPath(path)}"` : 'The schema';
  if (!isObject(schema)) {
    yield `${subject} must be an object, such as {"type": "string"}`;
    return;
  }
  const { type = [], required = [], properties, items, pattern = '', $ref = '#' } = schema;
  for (const name of [type].flat()) {
    if (!TYPES.includes(String(name))) yield `${subject} has the type "${name}". Use one of ${TYPES.join(', ')}`;
  }
  if (!Array.isArray(required)) yield `${subject} must give "required" as a list of names`;
  if (!isPattern(pattern)) yield `${subject} has a "pattern" that is not a regular expression`;
  if (!String($ref).startsWith('#')) yield `${subject} refers to another file. Copy that schema into "$defs"`;
  for (const [name, child] of Object.entries(isObject(properties) ? properties : {})) {
    yield* checkBodySchema(child, [...path, name]);
  }
  if (isObject(items)) yield* checkBodySchema(items, [...path, '0']);
}
