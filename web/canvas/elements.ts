import { type Edge, type Node, type NodeHandle, Position as Side } from '@xyflow/react';
import { useMemo, useRef } from 'react';
import {
  isTrigger,
  type WorkflowDocument,
  type WorkflowEdge,
  type WorkflowNode,
  type WorkflowNote,
} from '../../worker/workflow/document.ts';
import { buildGraph, type Graph, type Link, type Vertex } from '../../worker/workflow/graph.ts';
import type { Issue } from '../../worker/workflow/issues.ts';
import { type Catalogue, type NodeType, portsOf } from '../../worker/workflow/node-type.ts';
import type { StepStatus } from '../../worker/workflow/run.ts';
import { type Box, boxOf, frameAround, NODE_SIZE, NOTE_SIZE, portOffset } from '../graph/geometry.ts';
import { edgeKey, edgeOf, handleOf, noteKey } from '../graph/ids.ts';
import { laneFor } from '../graph/routing.ts';

/** What a run or a comparison says about a node. */
export interface Mark {
  status?: StepStatus;
  progress?: { done: number; total: number | null } | null;
  /** The ports that control left by. With them, only the edges that were taken light up. */
  ports?: readonly string[];
  diff?: 'added' | 'removed' | 'changed';
}

export type Marks = ReadonlyMap<string, Mark> | Readonly<Record<string, Mark | undefined>>;

type StepData = Pick<Mark, 'status' | 'diff'> & {
  node: WorkflowNode;
  type?: NodeType;
  /** Lists are kept as JSON, so that a shallow comparison tells whether a node must be drawn again. */
  ports: string;
  freePorts: string;
  problem?: string;
  isBlocked: boolean;
  done?: number;
  total?: number | null;
};

export type StepElement = Node<StepData, 'step'>;
export type NoteElement = Node<{ note: WorkflowNote }, 'note'>;
export type FrameElement = Node<{ title: string }, 'frame'>;
export type CanvasNode = StepElement | NoteElement | FrameElement;
export type CanvasEdge = Edge<WorkflowEdge & { lane?: number }, 'step'>;

export interface Scene {
  document: WorkflowDocument;
  catalogue: Catalogue;
  selection: ReadonlySet<string>;
  marks?: Marks;
  issues?: readonly Issue[];
  /** Where things are while they are dragged or resized, before the document knows. */
  moving?: ReadonlyMap<string, Partial<Box>>;
}

const HANDLE = 10;
const LAYERS = { note: -200, frame: -100 };

function markOf(marks: Marks | undefined, id: string): Mark {
  if (marks instanceof Map) return marks.get(id) ?? {};
  return (marks && Object.hasOwn(marks, id) && (marks as Record<string, Mark>)[id]) || {};
}

/** Sizes and handles are given rather than measured, so edges are right from the first paint. */
const placedAt = ({ x, y, width, height }: Box) => ({ position: { x, y }, width, height, measured: { width, height } });

function handlesOf(ports: string[]): NodeHandle[] {
  const at = (x: number, y: number) => ({ x: x - HANDLE / 2, y: y - HANDLE / 2, width: HANDLE, height: HANDLE });
  return [
    { type: 'target', position: Side.Top, ...at(NODE_SIZE.width / 2, 0) },
    ...ports.map(
      (port, index): NodeHandle => ({
        type: 'source',
        id: handleOf(port),
        position: Side.Bottom,
        ...at(portOffset(index, ports.length), NODE_SIZE.height),
      }),
    ),
  ];
}

const boxNow = ({ moving }: Scene, node: WorkflowNode): Box => ({ ...boxOf(node), ...moving?.get(node.id) });

function stepElement(scene: Scene, vertex: Vertex, issues: Issue[] = []): StepElement {
  const { id, node, outgoing } = vertex;
  const type = scene.catalogue.get(node.type);
  const used = outgoing.map((link) => link.port);
  const ports = drawnPorts(scene, vertex);
  const { status, diff, progress } = markOf(scene.marks, id);
  return {
    id,
    type: 'step',
    ...placedAt(boxNow(scene, node)),
    handles: handlesOf(ports),
    selected: scene.selection.has(id),
    ariaLabel: `${isTrigger(node) ? 'Trigger' : 'Step'} ${id}`,
    data: {
      node,
      type,
      ports: JSON.stringify(ports),
      freePorts: JSON.stringify(ports.filter((port) => !used.includes(port))),
      problem: issues.map((issue) => issue.message).join('\n') || undefined,
      isBlocked: issues.some((issue) => issue.severity !== 'warning'),
      status,
      diff,
      done: progress?.done,
      total: progress?.total,
    },
  };
}

function noteElement({ moving, selection }: Scene, note: WorkflowNote): NoteElement {
  const id = noteKey(note.id);
  const box = { ...note.position, ...(note.size ?? NOTE_SIZE), ...moving?.get(id) };
  return {
    id,
    type: 'note',
    ...placedAt(box),
    handles: [],
    zIndex: LAYERS.note,
    selected: selection.has(id),
    ariaLabel: 'Note',
    data: { note },
  };
}

function frameOf(scene: Scene, loop: Vertex): Box {
  return frameAround(
    loop.body.flatMap((inner) => [boxNow(scene, inner.node), ...(inner.body.length ? [frameOf(scene, inner)] : [])]),
  );
}

function frameElement(scene: Scene, loop: Vertex): FrameElement {
  const passes = loop.turn ? 'Tools' : loop.node.type === 'flow/loop' ? 'For each item' : 'Each pass';
  return {
    id: `frame:${loop.id}`,
    type: 'frame',
    ...placedAt(frameOf(scene, loop)),
    handles: [],
    zIndex: LAYERS.frame,
    selectable: false,
    draggable: false,
    focusable: false,
    style: { pointerEvents: 'none' },
    domAttributes: { 'aria-roledescription': undefined, 'aria-describedby': undefined },
    data: { title: `${passes}${loop.node.config.flatten === true ? ', flattened' : ''}` },
  };
}

function nodesOf(scene: Scene, graph: Graph): CanvasNode[] {
  const issues = Map.groupBy(scene.issues ?? [], (issue) => issue.node);
  const vertices = [...graph.vertices.values()];
  return [
    ...vertices.filter(({ body }) => body.length > 0).map((loop) => frameElement(scene, loop)),
    ...vertices.map((vertex) => stepElement(scene, vertex, issues.get(vertex.id))),
    ...(scene.document.notes ?? []).map((note) => noteElement(scene, note)),
  ];
}

/** A step's ports, and any that it has lost while an edge still leaves by them, so that the edge can be removed. */
const drawnPorts = ({ catalogue }: Scene, { node, outgoing }: Vertex) => [
  ...new Set([...portsOf(node, catalogue.get(node.type)), ...outgoing.map((link) => link.port)]),
];

function laneOf(scene: Scene, { from, port, to }: Link, boxes: Box[]): number | undefined {
  const [source, target] = [boxNow(scene, from.node), boxNow(scene, to.node)];
  const ports = drawnPorts(scene, from);
  const start = { x: source.x + portOffset(ports.indexOf(port), ports.length), y: source.y + source.height };
  return laneFor(start, { x: target.x + target.width / 2, y: target.y }, boxes);
}

function edgesOf(scene: Scene, graph: Graph): CanvasEdge[] {
  const { marks, selection } = scene;
  const boxes = scene.document.nodes.map((node) => boxNow(scene, node));
  const links = [...graph.vertices.values()].flatMap((vertex) => vertex.outgoing);
  return links.map((link) => {
    const { from, port, to } = link;
    const edge = edgeOf(from.id, port, to.id);
    const [source, target] = [markOf(marks, from.id), markOf(marks, to.id)];
    const leftByPort = to.loop === from || (source.ports?.includes(port) ?? true);
    const isTaken = leftByPort && [source, target].every(({ status }) => status && status !== 'skipped');
    return {
      id: edgeKey(edge),
      type: 'step',
      source: from.id,
      sourceHandle: handleOf(port),
      target: to.id,
      selected: selection.has(edgeKey(edge)),
      animated: isTaken && target.status === 'running',
      className: target.status && (isTaken ? 'taken' : 'untaken'),
      ariaLabel: `Edge from ${from.id}${port && ` (${port})`} to ${to.id}`,
      data: { ...edge, lane: laneOf(scene, link, boxes) },
    };
  });
}

type Drawn = CanvasNode | CanvasEdge;

/** For objects of one shape. It runs for every element on every edit, where zustand's own is several times slower. */
function shallow(a: object = {}, b: object = {}): boolean {
  const keys = Object.keys(a);
  return keys.length === Object.keys(b).length && keys.every((key) => Reflect.get(a, key) === Reflect.get(b, key));
}

/** Handles follow from `data.ports`, and the other nested parts never change. */
const looksSame = (a: Drawn, b: Drawn) =>
  shallow(a.data, b.data) &&
  a.selected === b.selected &&
  ('position' in a && 'position' in b
    ? shallow(a.position, b.position) && shallow(a.measured, b.measured)
    : a.className === b.className && (a as CanvasEdge).animated === (b as CanvasEdge).animated);

/** React Flow draws again whatever is a new object, so each unchanged element is swapped for its old self. */
function useUnchanged<Element extends Drawn>(elements: Element[]): Element[] {
  const shown = useRef<Element[]>([]);
  return useMemo(() => {
    const before = new Map(shown.current.map((element) => [element.id, element]));
    const kept = elements.map((element) => {
      const old = before.get(element.id);
      return old && looksSame(old, element) ? old : element;
    });
    if (!shallow(kept, shown.current)) shown.current = kept;
    return shown.current;
  }, [elements]);
}

/** A document as React Flow's nodes and edges. */
export function useElements(scene: Scene): { nodes: CanvasNode[]; edges: CanvasEdge[] } {
  const graph = useMemo(() => buildGraph(scene.document), [scene.document]);
  return { nodes: useUnchanged(nodesOf(scene, graph)), edges: useUnchanged(edgesOf(scene, graph)) };
}
