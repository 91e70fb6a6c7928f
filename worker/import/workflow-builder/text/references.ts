import { freshNodeId } from '../../../workflow/edits.ts';
import { descend, stepNamed } from '../source/outputs.ts';
import type { SourceNode } from '../source/source.ts';
import type { Step } from '../steps/step.ts';

export interface Reference {
  expression: string;
}

/** Text that the author wrote, or a reference in it. */
export type Piece = string | Reference;

export const isReference = (piece: Piece | undefined): piece is Reference => typeof piece === 'object';

const BRACED = /(\{\{[^{}]+\}\})/;

const keysOf = (path: string) =>
  path
    .trim()
    .split(/[.[\]]+/)
    .filter(Boolean);

const startsWithName = (text: string, name: string) =>
  name !== '' && text.toLowerCase().startsWith(name.toLowerCase()) && /^($|[.[])/.test(text.slice(name.length));

function nodesBefore({ node, conversion }: Step): Set<SourceNode> {
  const incoming = Map.groupBy(conversion.edges, ({ to }) => to);
  const before = new Set(incoming.get(node)?.map(({ from }) => from));
  for (const ancestor of before) for (const { from } of incoming.get(ancestor) ?? []) before.add(from);
  return before;
}

/** The node whose name opens `text`. The longest name wins, since one may hold a dot, and then the nearest node. */
function findByName(text: string, step: Step): SourceNode | undefined {
  const named = step.conversion.nodes.filter((node) => node !== step.node && startsWithName(text, node.name));
  const longest = Math.max(...named.map(({ name }) => name.length));
  const candidates = named.filter(({ name }) => name.length === longest);
  if (candidates.length < 2) return candidates[0];
  const earlier = [...nodesBefore(step)].filter((node) => candidates.includes(node));
  const chosen = earlier[0] ?? candidates[0];
  if (chosen && earlier.length !== 1)
    step.note('attention', `Several steps are named "${chosen.name}". A reference to that name reads "${chosen.id}"`);
  return chosen;
}

function findById(id: string, { conversion: { nodes } }: Step): SourceNode | undefined {
  const loosely = (text: string) => text.replace(/[^a-z0-9]/gi, '_');
  return nodes.find(({ oldId }) => oldId === id) ?? nodes.find(({ oldId }) => loosely(oldId) === loosely(id));
}

/** `{{@id:Label.path}}` */
function resolveCurrentForm(id: string, labelAndPath: string, step: Step): string {
  const known = findById(id, step);
  const node = known ?? findByName(labelAndPath, step);
  const hasItsName = node && startsWithName(labelAndPath, node.name);
  const keys = keysOf(hasItsName ? labelAndPath.slice(node.name.length) : labelAndPath.replace(/^[^.]*/, ''));
  if (node && !known) step.note('converted', `A reference to "${node.name}" had a stale id, and was mended by label`);
  if (node) return step.read(node).at(keys);
  // An id that no node has, so that validation points at the reference.
  const taken = new Set(step.conversion.nodes.map((other) => other.id));
  return descend(stepNamed(freshNodeId(`missing ${labelAndPath.split('.')[0]}`, taken)), keys);
}

/** `{{Label.path}}` and `{{$id.path}}` */
function resolveLegacyForm(inner: string, step: Step): string | undefined {
  const id = /^\$([^.[]+)/.exec(inner)?.[1];
  const node = (id === undefined ? undefined : findById(id, step)) ?? findByName(inner, step);
  if (!node) {
    step.note('attention', `{{${inner.slice(0, 80)}}} names no step, so it stays as text`);
    return undefined;
  }
  step.note('attention', `{{${inner}}} was sent on as text by mistake. It now reads the output of "${node.name}"`);
  const nameLength = id !== undefined && !startsWithName(inner, node.name) ? id.length + 1 : node.name.length;
  return step.read(node).at(keysOf(inner.slice(nameLength)));
}

export function splitReferences(text: string, step: Step): Piece[] {
  const pieces: Piece[] = [];
  for (const [index, part] of text.split(BRACED).entries()) {
    let expression: string | undefined;
    if (index % 2 === 1) {
      const inner = part.slice(2, -2).trim();
      const [, id, labelAndPath = ''] = /^@([^:]+):(.*)$/s.exec(inner) ?? [];
      expression = id === undefined ? resolveLegacyForm(inner, step) : resolveCurrentForm(id, labelAndPath, step);
    }
    const last = pieces.at(-1);
    if (expression !== undefined) pieces.push({ expression });
    else if (typeof last === 'string') pieces[pieces.length - 1] = last + part;
    else if (part !== '') pieces.push(part);
  }
  return pieces;
}
