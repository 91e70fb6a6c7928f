import { OPERATORS } from '../workflow/builtins/condition.ts';
import { FORMAT, isTrigger, type WorkflowDocument, type WorkflowNode } from '../workflow/document.ts';
import { parseDuration } from '../workflow/duration.ts';
import { EACH_FIELDS } from '../workflow/each.ts';
import { isObject } from '../workflow/json.ts';
import { type Catalogue, childSchema, type FieldSchema } from '../workflow/node-type.ts';
import { parseTemplate, TemplateError } from '../workflow/template/parse.ts';

// Everything here is an allow-list: a field that documents gain stays private until it is named below.

export interface ShareOptions {
  /** Also show what was typed into steps: messages, prompts, code and SQL. */
  withText: boolean;
  /** A webhook's address follows from it. */
  workflowId: string;
}

/** Fields that stay private even with `withText`, by name at any depth and by widget. */
const PRIVATE_NAME = /header|query|url|uri|cookie|auth|token|secret|passw|credential|api.?key|sample|example|default/i;
const PRIVATE_WIDGETS: unknown[] = ['workflow', 'remote-select', 'file', 'schema'];
/** Widgets whose values are typed, but have a form that leaves no room for a secret. */
const PLAIN_FORMS: Record<string, (text: string) => boolean> = {
  duration: (text) => parseDuration(text) !== undefined,
  cron: (text) => /^(@[a-z]{1,8}|([\d*,/?#\s-]|(?<![a-z])[a-z]{1,3}(?![a-z])){9,100})$/i.test(text),
  timezone: (text) => /^(UTC|[A-Z][a-z]+(\/[\w+-]+){1,2})$/.test(text),
};
/** An address, one of Runnel's ids, or anything else as long and random. */
const ADDRESSES_AND_IDS = [/:\/\/|\/(hooks|forms|wait)\//, /[a-z\d]{24}/, /(?=[a-z]{0,19}\d)[a-z\d]{20}/i];
const RULE_WORDS: unknown[] = [...Object.keys(OPERATORS), ...Object.values(OPERATORS).flat()];

/** Whether text only refers to the run's data, and so holds nothing that could have been pasted in. */
function isOnlyReferences(text: string): boolean {
  // Strings, regular expressions, comments, long numbers and labelled references could all hold anything.
  if (/['"`/@]|\d{6}/.test(text)) return false;
  try {
    const { strings, placeholders } = parseTemplate(text);
    return (
      strings.every((part) => part.trim() === '') &&
      placeholders.every(({ expression: { reads, globals } }) => reads.length > 0 && globals.length === 0)
    );
  } catch (error) {
    if (error instanceof TemplateError) return false;
    throw error;
  }
}

const holdsAddress = (text: string, { workflowId }: ShareOptions) =>
  text.includes(workflowId) || ADDRESSES_AND_IDS.some((pattern) => pattern.test(text));

/** A value that the editor offers, as opposed to one that is typed. */
function isChoice(value: unknown, key: string, field: FieldSchema | undefined): boolean {
  if (typeof value === 'boolean' || field?.enum?.includes(value)) return true;
  if (typeof value === 'number') return (field?.type === 'number' || field?.type === 'integer') && value < 100_000;
  return (key === 'operator' || key === 'type') && RULE_WORDS.includes(value);
}

/** Copies what may be shown of a value, or gives undefined. `onHidden` hears of each part that is left out. */
function showValue(
  root: unknown,
  name: string,
  schema: FieldSchema | undefined,
  options: ShareOptions,
  onHidden: () => void,
) {
  function show(value: unknown, key: string, field: FieldSchema | undefined): unknown {
    const shown = choose(value, key, field);
    if (shown === undefined) onHidden();
    return shown;
  }

  function choose(value: unknown, key: string, field: FieldSchema | undefined): unknown {
    if (field && isChoice(value, key, field)) return value;
    if (PRIVATE_NAME.test(key) || holdsAddress(key, options)) return undefined;
    if (isChoice(value, key, undefined)) return value;
    if (PRIVATE_WIDGETS.includes(field?.widget) || field?.secret) return undefined;
    if (Array.isArray(value)) {
      const items = value.map((item) => show(item, key, field?.items));
      // A list with gaps, such as a group of rules, would mean something else.
      return items.includes(undefined) ? undefined : items;
    }
    if (isObject(value)) {
      const entries = Object.entries(value).map(([child, item]) => [
        child,
        show(item, child, childSchema(field, child)),
      ]);
      const kept = entries.filter(([, item]) => item !== undefined);
      return kept.length > 0 || entries.length === 0 ? Object.fromEntries(kept) : undefined;
    }
    if (typeof value !== 'string') return options.withText || value === null ? value : undefined;
    if (holdsAddress(value, options)) return undefined;
    const isPortName = key === 'port' && name === 'cases';
    const isPlain = isPortName || PLAIN_FORMS[field?.widget ?? '']?.(value) || isOnlyReferences(value);
    return options.withText || isPlain ? value : undefined;
  }

  return show(root, name, schema);
}

const asDuration = (text: string | undefined) => (text && parseDuration(text) !== undefined ? text : undefined);

function showNode(node: WorkflowNode, catalogue: Catalogue, options: ShareOptions): WorkflowNode {
  const fields = catalogue.get(node.type)?.input;
  // What is typed into a trigger says how to set it off. A form's questions are the exception.
  const allowed = isTrigger(node) && node.type !== 'trigger/form' ? { ...options, withText: false } : options;
  const config: WorkflowNode['config'] = {};
  const hidden = new Set(node.connection ? ['Connection'] : []);
  for (const [name, value] of Object.entries(node.config)) {
    const field = childSchema(fields, name);
    const shown = field && showValue(value, name, field, allowed, () => hidden.add(field.title ?? name));
    if (shown !== undefined) config[name] = shown;
  }
  const each =
    node.each &&
    ((showValue(node.each, 'each', EACH_FIELDS, options, () => hidden.add('For each')) ?? {}) as WorkflowNode['each']);
  const { id, type, label, position, retry, timeout, onError, join, disabled } = node;
  return {
    id,
    type,
    label: label && holdsAddress(label, options) ? undefined : label,
    description: hidden.size > 0 ? `Left out of the shared copy: ${[...hidden].join(', ')}` : undefined,
    position: position && { x: position.x, y: position.y },
    each,
    config,
    retry: retry && { attempts: retry.attempts, delay: asDuration(retry.delay), on: retry.on },
    timeout: asDuration(timeout),
    onError,
    join,
    disabled,
  };
}

/** What a visitor with a share link sees and duplicates. */
export function toPublicDocument(
  document: WorkflowDocument,
  catalogue: Catalogue,
  options: ShareOptions,
): WorkflowDocument {
  return {
    format: FORMAT,
    name: holdsAddress(document.name, options) ? 'Shared workflow' : document.name,
    nodes: document.nodes.map((node) => showNode(node, catalogue, options)),
    edges: document.edges.map(({ from, port, to }) => ({ from, port, to })),
    output: showValue(document.output, 'output', undefined, options, () => {}),
  };
}
