import type { OnConnect, OnConnectEnd } from '@xyflow/react';
import { toast } from 'sonner';
import { isTrigger, type WorkflowEdge } from '../../worker/workflow/document.ts';
import { portsOf } from '../../worker/workflow/node-type.ts';
import type { EditorStore } from '../draft/store.ts';
import { NODE_SIZE } from '../graph/geometry.ts';
import { edgeOf, portOf } from '../graph/ids.ts';
import { freePortOf } from '../graph/placement.ts';
import type { View } from './view.ts';

/** A drag shorter than this was a click on the port. */
const LEAST_DRAG = 16;

function connect(store: EditorStore, edge: WorkflowEdge): void {
  const { document, edit } = store.getState();
  if (document.nodes.some((node) => node.id === edge.to && isTrigger(node)))
    toast.error('A trigger starts a run, so nothing can lead to it');
  else edit({ op: 'addEdge', edge });
}

/** What drawing an edge does: on a port or a step it joins them, and on empty canvas it asks for a new step. */
export function connecting(store: EditorStore, view: View): { onConnect: OnConnect; onConnectEnd: OnConnectEnd } {
  return {
    onConnect: ({ source, sourceHandle, target }) => connect(store, edgeOf(source, portOf(sourceHandle), target)),

    onConnectEnd(event, { isValid, fromHandle, from }) {
      const pointer = 'changedTouches' in event ? event.changedTouches[0] : event;
      if (isValid || !fromHandle || !from || !pointer) return;
      const under = window.document.elementFromPoint(pointer.clientX, pointer.clientY);
      const point = view.pointAt({ x: pointer.clientX, y: pointer.clientY });
      if (!under?.closest('.react-flow__renderer') || Math.hypot(point.x - from.x, point.y - from.y) < LEAST_DRAG)
        return;

      const { document, catalogue } = store.getState();
      const { nodeId, id: handle, type } = fromHandle;
      const droppedOn = under.closest<HTMLElement>('.react-flow__node-step')?.dataset.id;
      const other = document.nodes.find(({ id }) => id === droppedOn);
      const x = point.x - NODE_SIZE.width / 2;
      if (other?.id === nodeId) return;

      if (type === 'source') {
        if (other) connect(store, edgeOf(nodeId, portOf(handle), other.id));
        else store.setState({ picking: { kind: 'after', from: nodeId, port: portOf(handle), at: { x, y: point.y } } });
      } else if (other) {
        const port = freePortOf(other, document, catalogue) ?? portsOf(other, catalogue.get(other.type))[0];
        connect(store, edgeOf(other.id, port, nodeId));
      } else store.setState({ picking: { kind: 'before', to: nodeId, at: { x, y: point.y - NODE_SIZE.height } } });
    },
  };
}
