import type { WorkflowDocument } from '../../worker/workflow/document.ts';
import { buildGraph } from '../../worker/workflow/graph.ts';
import { formatPath, isObject } from '../../worker/workflow/json.ts';
import type { DataPath, Picked } from '../data-view/pickable.tsx';
import { pathOf, replacePathStart, scanTemplates, startsWithPath } from './scan.ts';
import type { TemplateContext } from './types.ts';

// From a place in the run's data to the template that reads it.

export const templateOf = (path: DataPath) => `{{ ${formatPath(path)} }}`;

/** The path that a field holds, when it is one reference and nothing else. */
export function plainPathOf(written: unknown): string[] | undefined {
  const text = typeof written === 'string' ? written.trim() : '';
  const [first] = scanTemplates(text);
  const path = first?.isPlain && first.from === 0 && first.to === text.length && first.references[0]?.path;
  return path && pathOf(path).length > path.keys.length ? pathOf(path) : undefined;
}

/** The rest of `path` inside an item of the list that `list` refers to. Undefined when it lies elsewhere. */
export function pathInItem(path: DataPath, list: unknown): DataPath | undefined {
  const start = plainPathOf(list);
  const isInside = start && startsWithPath(path, start) && typeof path[start.length] === 'number';
  return isInside ? path.slice(start.length + 1) : undefined;
}

/** The list that was picked, or else the outermost one that the picked value lies in. */
export function listOf({ path, value }: Picked): DataPath | undefined {
  const position = path.findIndex((key) => typeof key === 'number');
  const isList = Array.isArray(value) || (typeof value === 'symbol' && value.description === 'list');
  if (isList && typeof path.at(-1) !== 'number') return path;
  return position > 0 ? path.slice(0, position) : undefined;
}

/** How a template names `path` from where it stands. Inside a list that is being gone through, it is the current item's. */
export function pathFrom(path: DataPath, { nodeId, items }: TemplateContext, document: WorkflowDocument): DataPath {
  const loop = buildGraph(document).vertices.get(nodeId ?? '')?.loop?.node;
  const loopItems = loop?.type === 'flow/loop' && !loop.config.batchSize ? loop.config.items : undefined;
  const inOwnList = pathInItem(path, items);
  if (inOwnList) return ['item', ...inOwnList];
  const inLoop = pathInItem(path, loopItems);
  return inLoop ? pathFrom(['loop', 'item', ...inLoop], { items }, document) : path;
}

/** The first reference in a text that reads one item of a list, as the path of that item. */
export function singleItemIn(text: string): string[] | undefined {
  for (const { references, isLabelled } of scanTemplates(text)) {
    for (const path of isLabelled ? [] : references.map((reference) => pathOf(reference.path))) {
      const firstKey = path[0] === 'steps' ? 2 : 1;
      const position = path.findIndex((key, index) => index >= firstKey && /^\d+$/.test(key));
      if (position > 0) return path.slice(0, position + 1);
    }
  }
  return undefined;
}

/** A value whose templates read `item` where they read the item at `path`. */
export function readingItem(value: unknown, path: string[]): unknown {
  if (typeof value === 'string') return replacePathStart(value, path, 'item');
  if (Array.isArray(value)) return value.map((part) => readingItem(part, path));
  if (!isObject(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, readingItem(part, path)]));
}
