import { freshNodeId } from '../../../workflow/edits.ts';
import { isObject, type JsonObject } from '../../../workflow/json.ts';
import { exceedsBytes, formatBytes, limits } from '../../../workflow/limits.ts';
import { Refusal } from '../../../workflow/refusal.ts';
import { parseIfJson } from '../../file/entries.ts';
import type { Report } from '../../importer.ts';
import { ACTIONS, findAction } from './actions.ts';

export interface SourceNode {
  /** Its id in the file, and the one that it gets here. */
  oldId: string;
  id: string;
  isTrigger: boolean;
  /** A trigger type, a built-in's name or an action's id. */
  kind: string;
  label: string;
  /** What references call it: its label, or else the name on its card. */
  name: string;
  description?: string;
  disabled: boolean;
  config: JsonObject;
}

export interface SourceEdge {
  from: SourceNode;
  to: SourceNode;
  fromHandle?: string;
  toHandle?: string;
}

export const textOrNothing = (value: unknown) => (typeof value === 'string' && value.trim() ? value : undefined);

/** A database row may hold its JSON columns as text. */
export function listIn(value: unknown): unknown[] | undefined {
  const list = typeof value === 'string' ? parseIfJson(value) : value;
  return Array.isArray(list) ? list : undefined;
}

export const dataOf = (node: unknown) => (isObject(node) && isObject(node.data) ? node.data : {});

export function configOf(node: unknown): JsonObject {
  const { config } = dataOf(node);
  return isObject(config) ? config : {};
}

function objectsIn(entry: JsonObject, part: 'nodes' | 'edges'): JsonObject[] {
  const list = listIn(entry[part] ?? []);
  if (!list) throw new Refusal('bad_request', `The workflow's "${part}" are not a list`);
  if (list.length > limits[part]) {
    const most = limits[part].toLocaleString('en');
    throw new Refusal('too_large', `The workflow has ${list.length} ${part}; the limit is ${most}`);
  }
  if (exceedsBytes(JSON.stringify(list), limits.documentBytes))
    throw new Refusal('too_large', `The workflow's ${part} are over the limit of ${formatBytes(limits.documentBytes)}`);
  const stray = list.findIndex((item) => !isObject(item));
  if (stray >= 0) throw new Refusal('bad_request', `The workflow's "${part}[${stray}]" is not an object`);
  return list.filter(isObject);
}

function kindOf(role: unknown, config: JsonObject): string {
  if (role === 'trigger') return textOrNothing(config.triggerType)?.trim() ?? 'Manual';
  if (role === 'condition') return 'Condition';
  if (role === 'transform') return 'Transform';
  const written = textOrNothing(config.actionType)?.trim() ?? '';
  return findAction(written, config) ?? written;
}

/** Positions are left behind: the old canvas ran from left to right, and this one runs downwards. */
export function readNodes(entry: JsonObject): SourceNode[] {
  const taken = new Set<string>();
  return objectsIn(entry, 'nodes').flatMap((node): SourceNode[] => {
    const [data, config] = [dataOf(node), configOf(node)];
    const role = data.type ?? node.type;
    // The button on an empty canvas.
    if (role === 'add') return [];
    const kind = kindOf(role, config);
    const label = textOrNothing(data.label) ?? '';
    const name = label || (ACTIONS.get(kind)?.label ?? kind);
    const id = freshNodeId(/[a-z]/i.test(name) ? name.normalize('NFKD').replace(/\p{M}/gu, '') : kind, taken);
    taken.add(id);
    return [
      {
        oldId: String(node.id),
        id,
        isTrigger: role === 'trigger',
        kind,
        label,
        name,
        description: textOrNothing(data.description),
        disabled: data.enabled === false,
        config,
      },
    ];
  });
}

export function readEdges(entry: JsonObject, nodes: SourceNode[], report: Report): SourceEdge[] {
  const byId = Map.groupBy(nodes, ({ oldId }) => oldId);
  for (const [oldId, [, ...others]] of byId) {
    for (const { id } of others)
      report.add('attention', `An earlier node also had the id "${oldId}", and got its edges. Connect this one`, id);
  }
  return objectsIn(entry, 'edges').flatMap(({ source, target, sourceHandle, targetHandle }) => {
    const [from, to] = [source, target].map((id) => byId.get(String(id))?.[0]);
    if (from && to) return { from, to, fromHandle: textOrNothing(sourceHandle), toHandle: textOrNothing(targetHandle) };
    report.add('converted', `An edge named "${from ? target : source}", which is no node, and was removed`);
    return [];
  });
}

const FORK_ONLY = ['Switch', 'Loop', 'Merge', 'Run Workflow', 'Run Workflows in Sequence'];

/** Whether the workflow shows signs of next-workflow-builder, which reads a few things unlike the template. */
export const isFromFork = (nodes: SourceNode[], edges: SourceEdge[]) =>
  edges.some(({ fromHandle }) => fromHandle?.startsWith('condition-')) ||
  nodes.some(({ kind, config }) => FORK_ONLY.includes(kind) || 'leftValue' in config);
