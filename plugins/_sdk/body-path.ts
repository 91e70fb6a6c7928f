import { ActionError } from './errors.ts';

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

function follow(value: unknown, keys: readonly string[]): unknown {
  if (keys.length === 0) return value;
  if (Array.isArray(value))
    return /^-?\d+$/.test(keys[0] ?? '') ? follow(value.at(Number(keys[0])), keys.slice(1)) : undefined;
  if (!isRecord(value)) return undefined;
  // A key may hold dots itself, as OData's "@odata.nextLink" does.
  for (let count = 1; count <= keys.length; count++) {
    const key = keys.slice(0, count).join('.');
    const found = Object.hasOwn(value, key) ? follow(value[key], keys.slice(count)) : undefined;
    if (found !== undefined) return found;
  }
  return undefined;
}

/** The value at a path such as `data.rows`, `links[0].href` or `data[-1].id`, where -1 is the last item. */
export function valueAtPath(body: unknown, path = ''): unknown {
  if (isRecord(body) && Object.hasOwn(body, path)) return body[path];
  const dotted = path.trim().replace(/\[(["']?)(.*?)\1\]/g, '.$2');
  return follow(body, dotted.split('.').filter(Boolean));
}

function listPathsIn(value: unknown, depth: number): string[][] {
  if (Array.isArray(value)) return [[]];
  if (!isRecord(value) || depth === 0) return [];
  return Object.entries(value).flatMap(([key, child]) => listPathsIn(child, depth - 1).map((path) => [key, ...path]));
}

/** Google's services leave an empty list out, and answer `{}` or a count of 0. Any other body may be an error. */
const holdsNothing = (body: unknown) =>
  body === null || body === undefined || (isRecord(body) && Object.values(body).every((value) => value === 0));

function adviceFor(body: unknown): string {
  if (Array.isArray(body)) return 'The body itself is a list, so leave "items" out';
  const paths = listPathsIn(body, 4).map((path) => JSON.stringify(path.join('.')));
  if (paths.length > 0) return `Set "items" to the list's path: ${paths.slice(0, 5).join(' or ')}`;
  return `The body is: ${JSON.stringify(body).slice(0, 16_000)}`;
}

/** The list at `path` in a body, or the body itself without one. Throws, with the paths that would do, if there is none. */
export function listAtPath(body: unknown, path?: string): unknown[] {
  const found = valueAtPath(body, path);
  if (Array.isArray(found)) return found;
  if (found === null || (found === undefined && holdsNothing(body))) return [];
  throw new ActionError(`The answer ${path ? `has no list at "${path}"` : 'is not a list'}. ${adviceFor(body)}`);
}
