import { formatPath, isObject, valueAt } from './json.ts';

const TYPES = ['string', 'number', 'integer', 'boolean', 'null', 'array', 'object'];

function isPattern(pattern: unknown): boolean {
  try {
    return typeof pattern === 'string' && Boolean(new RegExp(pattern, 'u'));
  } catch {
    return false;
  }
}

function describeReference(root: unknown, reference: unknown): string | undefined {
  const followed = new Set<string>();
  for (let next = reference; typeof next === 'string'; ) {
    if (!next.startsWith('#')) return 'refers to another file. Copy that schema into "$defs"';
    // An anchor, which only the validator can find.
    if (!/^#(\/|$)/.test(next)) return undefined;
    if (followed.has(next)) return `refers to ${next}, which only leads back to itself`;
    followed.add(next);
    const keys = next.split('/').slice(1);
    const target = valueAt(
      root,
      keys.map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~')),
    );
    if (target === undefined && !next.includes('%')) return `refers to ${next}, which it does not hold`;
    next = isObject(target) ? target.$ref : undefined;
  }
  return undefined;
}

/** The mistakes in a user's JSON Schema that would make it refuse every value, or none. */
export function* checkJsonSchema(schema: unknown, root = schema, path: string[] = []): Generator<string> {
  if (typeof schema === 'boolean') return;
  const subject = path.length > 0 ? `The schema of "${formatPath(path)}"` : 'The schema';
  if (!isObject(schema)) {
    yield `${subject} must be an object, such as {"type": "string"}`;
    return;
  }
  const { type = [], required = [], properties = {}, items, pattern = '', $ref, $defs, definitions } = schema;
  for (const name of [type].flat()) {
    if (!TYPES.includes(String(name))) yield `${subject} has the type "${name}". Use one of ${TYPES.join(', ')}`;
  }
  if (!Array.isArray(required) || required.some((name) => typeof name !== 'string'))
    yield `${subject} must give "required" as a list of names`;
  if (!isObject(properties)) yield `${subject} must give "properties" as an object, by name`;
  if (!isPattern(pattern)) yield `${subject} has a "pattern" that is not a regular expression`;
  const flaw = describeReference(root, $ref);
  if (flaw) yield `${subject} ${flaw}`;

  for (const [name, child] of [properties, $defs, definitions].filter(isObject).flatMap(Object.entries))
    yield* checkJsonSchema(child, root, [...path, name]);
  for (const option of [schema.anyOf, schema.oneOf, schema.allOf].filter(Array.isArray).flat())
    yield* checkJsonSchema(option, root, path);
  if (isObject(items)) yield* checkJsonSchema(items, root, [...path, '0']);
}
