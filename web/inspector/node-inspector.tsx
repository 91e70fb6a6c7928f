import type { WorkflowNode } from '../../worker/workflow/document.ts';
import { useGesture } from '../editor/gesture.ts';
import { NodeConfig } from './node-config.tsx';
import { NodeHeader } from './node-header.tsx';
import { Sheet } from './sheet.tsx';
import { WebhookAddress } from './webhook-address.tsx';

/** A step's settings, section by section. Another feature's section takes a line here. */
export function NodeInspector({ node }: { node: WorkflowNode }) {
  const { edit, boundary } = useGesture();
  return (
    <Sheet boundary={boundary}>
      <NodeHeader node={node} edit={edit} />
      <NodeConfig node={node} edit={edit} />
      {node.type === 'trigger/webhook' && <WebhookAddress node={node} />}
    </Sheet>
  );
}
