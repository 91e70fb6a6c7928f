import type { WorkflowNode } from '../../worker/workflow/document.ts';
import { useGesture } from '../editor/gesture.ts';
import { StepTest } from '../runs/trying/step-test.tsx';
import { TriggerPanel } from '../triggers/trigger-panel.tsx';
import { NextSteps } from './next-steps.tsx';
import { NodeConfig } from './node-config.tsx';
import { NodeConnection } from './node-connection.tsx';
import { NodeHeader } from './node-header.tsx';
import { NodeSettings } from './node-settings.tsx';
import { Sheet } from './sheet.tsx';

/** A step's settings, section by section. Another feature's section takes a line here. */
export function NodeInspector({ node }: { node: WorkflowNode }) {
  const { edit, boundary } = useGesture();
  return (
    <Sheet boundary={boundary}>
      <NodeHeader node={node} edit={edit} />
      <NodeConnection node={node} edit={edit} />
      <NodeConfig node={node} edit={edit} />
      <StepTest node={node} />
      <TriggerPanel node={node} />
      <NodeSettings node={node} edit={edit} />
      <NextSteps node={node} edit={edit} />
    </Sheet>
  );
}
