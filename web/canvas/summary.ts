import type { WorkflowNode } from '../../worker/workflow/document.ts';
import { isObject } from '../../worker/workflow/json.ts';
import type { FieldSchema, NodeType } from '../../worker/workflow/node-type.ts';
import { describeCondition, describeValue, isCondition } from '../graph/wording.ts';

const UNTELLING_WIDGETS = new Set(['workflow', 'schema']);
/** Where a reference starts, which a card has no room for. */
const ORIGIN = /\b(?:steps\.[\w$]+|trigger|loop\.item|item)\.(?:body\.(?=\w))?|\bsteps\./g;

/** Text on one line, with short references. Only a template inside text keeps braces, and single ones. */
const shortened = (text: string) =>
  text
    .slice(0, 300)
    .replace(/\s+/g, ' ')
    .trim()
    .replace(/^https?:\/\//, '')
    .replace(/\{\{ ?(.*?) ?\}\}/g, (_, code: string) => `{${code.replace(ORIGIN, '')}}`)
    .replace(/^\{([^{}]*)\}$/, '$1');

const nameOfRow = (row: unknown) => (isObject(row) ? (row.port ?? row.label ?? row.name) : row);

function gistOfField(value: unknown, field: FieldSchema): string {
  if (isCondition(field)) return describeCondition(value, shortened);
  if (field.widget === 'expression') return shortened(String(value).replace(/: item[^,}]*/g, ''));
  if (field.widget === 'item-field') return `By ${shortened(String(value))}`;
  if (field.widget === 'duration') return `${field.title} ${shortened(String(value))}`;
  if (typeof value === 'string') return shortened(describeValue(value, field));
  if (!Array.isArray(value)) return isObject(value) ? Object.keys(value).join(', ') : String(value);
  const names = value.slice(0, 10).map(nameOfRow);
  return names.flatMap((name) => (typeof name === 'string' && name ? shortened(name) : [])).join(', ');
}

/** The first field that says something at a glance. What is done with a list says more than which list it is. */
function gistOf({ config }: WorkflowNode, { input }: NodeType): string | undefined {
  const fields = Object.entries(input.properties ?? {})
    .filter(([key, field]) => config[key] !== undefined && !field.enum && field.type !== 'boolean')
    .filter(
      ([, field]) => !UNTELLING_WIDGETS.has(field.widget ?? '') && !field.group && field.items?.widget !== 'workflow',
    );
  const aboutItems = fields.filter(([, field]) => field.list || field.rules);
  const gist = [...aboutItems, ...fields].map(([key, field]) => gistOfField(config[key], field)).find(Boolean);
  const choice = config.method ?? (config.url && input.properties?.method?.default);
  if (gist && typeof choice === 'string') return `${shortened(choice)} ${gist}`;
  return gist && config.order === 'descending' ? `${gist}, descending` : gist;
}

/** The line under a step's name. */
export function summaryOf(node: WorkflowNode, type: NodeType | undefined): string {
  if (node.description) return node.description;
  if (!type) return 'Unknown type';
  const gist = gistOf(node, type);
  if (gist && node.type === 'flow/loop') return `For each of ${gist}`;
  if (gist && node.type === 'flow/repeat') return `Until ${gist}`;
  if (node.type === 'trigger/webhook' && !node.label) {
    const field = type.input.properties?.auth;
    const auth = node.config.auth ?? field?.default;
    return auth === 'none' ? 'Open to any sender' : `Secured by ${describeValue(auth, field)}`;
  }
  return gist ?? (node.label ? type.label : type.description);
}

/** What a step with `each` goes through. */
export const listNameOf = ({ each }: WorkflowNode) =>
  (typeof each?.items === 'string' && shortened(each.items)) || 'a list';
