export type JsonObject = Record<string, unknown>;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

const IDENTIFIER = /^[A-Za-z_$][\w$]*$/;

/** A path as it would be typed: `body.items[0]["first name"]`. */
export function formatPath(path: readonly PropertyKey[]): string {
  return path
    .map((key, position) => {
      const text = String(key);
      if (typeof key === 'number' || /^(0|[1-9]\d*)$/.test(text)) return `[${text}]`;
      if (!IDENTIFIER.test(text)) return position === 0 ? text : `[${JSON.stringify(text)}]`;
      return position === 0 ? text : `.${text}`;
    })
    .join('');
}

export function valueAt(root: unknown, path: readonly PropertyKey[]): unknown {
  let value = root;
  for (const key of path) {
    if (typeof value !== 'object' || value === null || !Object.hasOwn(value, key)) return undefined;
    value = (value as Record<PropertyKey, unknown>)[key];
  }
  return value;
}

export function exceedsDepth(value: unknown, depth: number): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return depth === 0 || Object.values(value).some((child) => exceedsDepth(child, depth - 1));
}
