import {
  isTrigger,
  type Position,
  type WorkflowDocument,
  type WorkflowEdge,
  type WorkflowNode,
} from '../../worker/workflow/document.ts';
import { type Edit, freshNodeId } from '../../worker/workflow/edits.ts';
import { buildGraph, type Vertex } from '../../worker/workflow/graph.ts';
import {
  type Catalogue,
  CHAT_TRIGGER,
  isAgent,
  isBodyPort,
  type NodeType,
  passThroughPort,
  portsOf,
} from '../../worker/workflow/node-type.ts';
import { newToolPort, toolsOf } from '../../worker/workflow/tools.ts';
import { BODY_OFFSET, boxOf, FRAME_PADDING, freePlace, GAP, NODE_SIZE, ROW } from './geometry.ts';
import { edgeOf } from './ids.ts';

/** Where a new step goes, and what it is joined to. */
export type Placement =
  | { kind: 'free'; at: Position }
  | { kind: 'after'; from: string; port: string; at?: Position }
  | { kind: 'before'; to: string; at: Position }
  | { kind: 'between'; edge: WorkflowEdge }
  | { kind: 'instead'; id: string }
  /** As the first step of a new tool. */
  | { kind: 'tool'; agent: string };

export function fitsPlacement(type: NodeType, placement: Placement, { nodes }: WorkflowDocument): boolean {
  if (placement.kind === 'instead')
    return nodes.some((node) => node.id === placement.id && isTrigger(node) === isTrigger(type));
  return placement.kind === 'free' || placement.kind === 'before' || !isTrigger(type);
}

/** The first port of a step that nothing follows yet. */
export function freePortOf(node: WorkflowNode, { edges }: WorkflowDocument, catalogue: Catalogue): string | undefined {
  const isUsed = (port: string) => edges.some((edge) => edge.from === node.id && (edge.port ?? '') === port);
  return portsOf(node, catalogue.get(node.type)).find((port) => !isUsed(port));
}

function onwardPortOf(node: WorkflowNode, type: NodeType): string | undefined {
  const ports = portsOf(node, type);
  return ports.find((port) => port === passThroughPort(node)) ?? ports[0];
}

function withDescendants(vertices: Vertex[]): Set<Vertex> {
  const found = new Set(vertices);
  for (const vertex of found) for (const { to } of vertex.outgoing) found.add(to);
  return found;
}

function placeAfter(source: Vertex, port: string, document: WorkflowDocument, catalogue: Catalogue): Position {
  const { x, y } = boxOf(source.node);
  if (isBodyPort(source.node, port))
    return freePlace({ x: x + BODY_OFFSET.x, y: y + BODY_OFFSET.y }, document.nodes, -1);
  if (source.body.length > 0) {
    const lowest = Math.max(...[...withDescendants(source.body)].map(({ node }) => boxOf(node).y));
    return freePlace({ x, y: lowest + ROW + FRAME_PADDING.bottom }, document.nodes);
  }
  const ports = portsOf(source.node, catalogue.get(source.node.type));
  const side = ports.indexOf(port) - (ports.length - 1) / 2;
  return freePlace({ x: x + side * (NODE_SIZE.width + GAP.x), y: y + ROW }, document.nodes, side < 0 ? -1 : 1);
}

/** Moves the target of an edge down, with all that follows it, until a step fits above it. */
function makeRoom(source: Vertex, target: Vertex): { position: Position; moves: Edit[] } {
  const { x, y } = boxOf(target.node);
  const top = Math.max(boxOf(source.node).y + ROW, y - ROW);
  const drop = Math.max(0, top + ROW - y);
  const moves = [...withDescendants([target])].map(({ id, node }): Edit => {
    const box = boxOf(node);
    return { op: 'updateNode', id, set: { position: { x: box.x, y: box.y + drop } } };
  });
  return { position: { x, y: top }, moves };
}

/** Keeps the step's id and edges, and the fields that the new type has too. */
function replacing(old: WorkflowNode, type: NodeType, document: WorkflowDocument, catalogue: Catalogue): Edit[] {
  const lost = Object.keys(old.config).filter((key) => !type.input.properties?.[key]);
  const keepsConnection = catalogue
    .get(old.type)
    ?.connection?.types.some((kind) => type.connection?.types.includes(kind));
  const config = Object.fromEntries(lost.map((key) => [key, null]));
  const set = { type: type.type, pinned: null, connection: keepsConnection ? old.connection : null };
  const replaced = { ...old, type: type.type };
  const ports = portsOf(replaced, type);
  const stranded = document.edges.filter(({ from, port = '' }) => from === old.id && !ports.includes(port));
  return [
    { op: 'updateNode', id: old.id, set, config },
    ...stranded.flatMap((edge): Edit[] => [
      { op: 'removeEdge', edge },
      { op: 'addEdge', edge: edgeOf(old.id, onwardPortOf(replaced, type), edge.to) },
    ]),
  ];
}

/** A time that is picked in the editor means the user's own, so a new step starts in their zone. */
function firstSettingsOf({ input }: NodeType): WorkflowNode['config'] {
  const { timeZone } = Intl.DateTimeFormat().resolvedOptions();
  const zones = Object.entries(input.properties ?? {}).filter(([, field]) => field.widget === 'timezone');
  return Object.fromEntries(zones.flatMap(([key, field]) => (field.default === timeZone ? [] : [[key, timeZone]])));
}

/** An agent in a chat nearly always wants its message, its files and its memory. */
function chatSettingsOf(type: NodeType, { nodes }: WorkflowDocument): WorkflowNode['config'] {
  const triggers = nodes.filter(isTrigger);
  if (!isAgent(type) || triggers.length !== 1 || triggers[0]?.type !== CHAT_TRIGGER) return {};
  return { prompt: '{{ trigger.message }}', files: '{{ trigger.files }}', memory: { key: '{{ trigger.sessionId }}' } };
}

/** The edits that put a step of `type` in its place, and the id that it gets. */
export function placeStep(
  type: NodeType,
  placement: Placement,
  document: WorkflowDocument,
  catalogue: Catalogue,
): { id: string; edits: Edit[] } {
  const { vertices } = buildGraph(document);
  const id = freshNodeId(type.type.split('/')[1] ?? type.type, new Set(vertices.keys()));
  const node: WorkflowNode = {
    id,
    type: type.type,
    config: { ...firstSettingsOf(type), ...chatSettingsOf(type, document) },
  };
  const add = (position?: Position): Edit => ({ op: 'addNode', node: { ...node, position } });
  const from = (source: string, port?: string): Edit => ({ op: 'addEdge', edge: edgeOf(source, port, id) });
  const onTo = (to: string): Edit => ({ op: 'addEdge', edge: edgeOf(id, onwardPortOf(node, type), to) });

  switch (placement.kind) {
    case 'free':
      return { id, edits: [add(freePlace(placement.at, document.nodes))] };
    case 'before':
      return { id, edits: [add(freePlace(placement.at, document.nodes)), onTo(placement.to)] };
    case 'after': {
      const source = vertices.get(placement.from);
      const position = placement.at
        ? freePlace(placement.at, document.nodes)
        : source && placeAfter(source, placement.port, document, catalogue);
      return { id, edits: [add(position), from(placement.from, placement.port)] };
    }
    case 'between': {
      const { edge } = placement;
      const [source, target] = [vertices.get(edge.from), vertices.get(edge.to)];
      if (!source || !target) return { id, edits: [add()] };
      const { position, moves } = makeRoom(source, target);
      const moving = withDescendants([target]);
      const staying = [...vertices.values()].flatMap((vertex) => (moving.has(vertex) ? [] : [vertex.node]));
      const edits = [add(freePlace(position, staying)), from(edge.from, edge.port), onTo(edge.to)];
      return { id, edits: [{ op: 'removeEdge', edge }, ...moves, ...edits] };
    }
    case 'tool': {
      const agent = vertices.get(placement.agent);
      if (!agent) return { id, edits: [add()] };
      const port = newToolPort(id, toolsOf(agent.node));
      // The branch goes to the left of the others, and so does its port.
      const tools = [{ port, ...(type.effect && { description: type.description }) }, ...toolsOf(agent.node)];
      const position = placeAfter({ ...agent, node: { ...agent.node, config: { tools } } }, port, document, catalogue);
      return {
        id,
        edits: [{ op: 'updateNode', id: agent.id, config: { tools } }, add(position), from(agent.id, port)],
      };
    }
    case 'instead': {
      const old = vertices.get(placement.id)?.node;
      return old ? { id: old.id, edits: replacing(old, type, document, catalogue) } : { id, edits: [add()] };
    }
  }
}
