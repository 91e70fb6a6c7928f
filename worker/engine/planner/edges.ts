import { isTrigger } from '../../workflow/document.ts';
import { entersBody, type Link, type Vertex } from '../../workflow/graph.ts';
import { passThroughPort } from '../../workflow/node-type.ts';
import type { Draft } from './draft.ts';
import { isSettled, type StepRecord } from './state.ts';

type LinkState = 'open' | 'live' | 'dead' | 'halted';

function stateOf(draft: Draft, scope: string, link: Link): LinkState {
  if (entersBody(link)) return 'live';
  const parent = draft.get({ scope, node: link.from.id });
  if (!isSettled(parent)) return 'open';
  if (parent?.halted) return 'halted';
  return parent?.ports?.includes(link.port) ? 'live' : 'dead';
}

/** What the incoming edges, taken together, say of a node. */
function verdictFor(draft: Draft, scope: string, { node, incoming }: Vertex): LinkState {
  const seen = new Set<LinkState>();
  for (const link of incoming) {
    const state = stateOf(draft, scope, link);
    if (state === (node.join === 'any' ? 'live' : 'open')) return state;
    seen.add(state);
  }
  return (['open', 'halted', 'live'] as const).find((state) => seen.has(state)) ?? 'dead';
}

/** Starts a node that has become ready. When it is skipped instead, gives the record to settle it with. */
export function decide(draft: Draft, scope: string, vertex: Vertex): StepRecord | undefined {
  const id = { scope, node: vertex.id };
  if (draft.get(id)) return undefined;
  const verdict = isTrigger(vertex.node) ? 'dead' : verdictFor(draft, scope, vertex);
  if (verdict === 'open') return undefined;

  const step = draft.create(id);
  if (verdict === 'halted') return { ...step, status: 'skipped', halted: true };
  if (verdict === 'dead') return { ...step, status: 'skipped' };
  if (vertex.node.disabled) return { ...step, status: 'skipped', ports: [passThroughPort(vertex.node)] };
  draft.perform(step);
  return undefined;
}
