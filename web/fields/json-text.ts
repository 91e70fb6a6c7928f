import { scanTemplates } from './scan.ts';

// In a JSON editor a template is written as it is anywhere else: its quotes need no escaping, and it needs none around it.
// So templates are swapped for markers from Unicode's private use area while JSON is read or written.

const MARKER = /\uE000(\d+)\uE001/g;
const STRING_OR_MARKER = /"(?:\\.|[^"\\])*"|\uE000\d+\uE001/g;

function templateSwap() {
  const templates: string[] = [];
  return {
    hide: (text: string) =>
      scanTemplates(text).reduceRight((hidden, { from, to }) => {
        const index = templates.push(text.slice(from, to)) - 1;
        return `${hidden.slice(0, from)}\uE000${index}\uE001${hidden.slice(to)}`;
      }, text),
    restore: (text: string) => text.replace(MARKER, (marker, index) => templates[Number(index)] ?? marker),
  };
}

function parse(text: string, hasTemplates: boolean): unknown {
  const { hide, restore } = templateSwap();
  const json = hasTemplates
    ? hide(text).replace(STRING_OR_MARKER, (found) => (found.startsWith('"') ? found : `"${found}"`))
    : text;
  return JSON.parse(json.trim(), (_key, value: unknown, context?: { source?: string }) => {
    if (typeof value === 'string') return restore(value);
    // As in the engine, an integer too large for a double keeps its digits as text.
    const losesDigits =
      typeof value === 'number' && !Number.isSafeInteger(value) && /^-?\d+$/.test(context?.source ?? '');
    if (losesDigits) return context?.source;
    const isRecord = typeof value === 'object' && value !== null && !Array.isArray(value);
    return isRecord ? Object.fromEntries(Object.entries(value).map(([key, child]) => [restore(key), child])) : value;
  });
}

/** The value that text stands for. What is not JSON stays text, and if it looks meant as JSON, `error` says why it is not. */
export function readJsonText(text: string, hasTemplates = true): { value: unknown; error?: string } {
  if (text.trim() === '') return { value: undefined };
  try {
    return { value: parse(text, hasTemplates) };
  } catch (error) {
    const looksLikeJson = /^\s*(\[|\{(?!\{))/.test(text);
    return { value: text, error: looksLikeJson ? (error as Error).message.replace(MARKER, '{{…}}') : undefined };
  }
}

export function writeJsonText(value: unknown): string {
  if (value === undefined) return '';
  if (typeof value === 'string' && readJsonText(value).value === value) return value;
  const { hide, restore } = templateSwap();
  return restore(JSON.stringify(value, (_key, child) => (typeof child === 'string' ? hide(child) : child), 2));
}

/** A value on one short line. */
export function glimpse(value: unknown, length = 40): string {
  if (value === undefined) return '';
  if (Array.isArray(value)) return `list of ${value.length}`;
  const text =
    typeof value === 'object' && value !== null
      ? `{ ${Object.keys(value).slice(0, 8).join(', ')} }`
      : JSON.stringify(value);
  return text.length > length ? `${text.slice(0, length - 1)}…` : text;
}
