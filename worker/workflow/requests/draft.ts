import { formatPath, type JsonObject } from '../json.ts';
import { Refusal } from '../refusal.ts';

/** A connection to make. A value that the source did not give is missing. */
export interface SuggestedConnection {
  type: string;
  values: JsonObject;
}

/** An `http/request` step, filled in from a curl command or an OpenAPI operation. */
export interface RequestDraft {
  /** Holds no credential. */
  config: JsonObject;
  label?: string;
  connection?: SuggestedConnection;
  /** What was left out, and what is left to do. */
  notes: string[];
}

export const METHODS = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE', 'HEAD', 'OPTIONS'];
export const FORM_TYPE = 'application/x-www-form-urlencoded';

export const hasNoBody = (method: string) => method === 'GET' || method === 'HEAD';

export const cannotRead = (message: string) => new Refusal('invalid', message);

/** Text from outside, written so that braces in it are not run as a template. */
export const asLiteral = (text: string) => text.replaceAll('{{', '{{ "{{" }}');

export const reference = (root: 'trigger' | 'vars', ...keys: string[]) => `{{ ${formatPath([root, ...keys])} }}`;

export function mapTexts(value: unknown, change: (text: string) => string): unknown {
  if (typeof value === 'string') return change(value);
  if (Array.isArray(value)) return value.map((item) => mapTexts(item, change));
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([key, child]) => [key, mapTexts(child, change)]));
}

/** Undefined for no entries, so that the field stays out of the config. */
export const objectOf = (entries: [string, unknown][]) =>
  entries.length > 0 ? Object.fromEntries(entries) : undefined;

export const withoutUnset = (fields: JsonObject): JsonObject =>
  Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined));
