import { useState } from 'react';
import type { WorkflowNode } from '../../../worker/workflow/document.ts';
import { isAgent } from '../../../worker/workflow/node-type.ts';
import { useGesture } from '../../draft/gesture.ts';
import { NextSteps } from '../../features/inspector/next-steps.tsx';
import { NodeConfig } from '../../features/inspector/node-config.tsx';
import { NodeConnection } from '../../features/inspector/node-connection.tsx';
import { NodeEach } from '../../features/inspector/node-each.tsx';
import { NodeHeader } from '../../features/inspector/node-header.tsx';
import { NodeSettings } from '../../features/inspector/node-settings.tsx';
import { RequestImport } from '../../features/request-import/request-import.tsx';
import { FormColumn } from '../../fields/form-column.tsx';
import { Picking, PickingContext } from '../../fields/picking.ts';
import { onDemand } from '../../ui/on-demand.tsx';
import { StepData } from './step-data.tsx';

const AddTool = onDemand(
  async () => (await import('../../features/agent/add-tool.tsx')).AddTool,
  <div className="h-8" />,
);

/** A step's settings, section by section. Another feature's section takes a line here. */
export function NodeInspector({ node }: { node: WorkflowNode }) {
  const { edit, boundary } = useGesture();
  const [picking] = useState(() => new Picking());
  return (
    <PickingContext value={picking}>
      <div {...picking.formHandlers}>
        <FormColumn boundary={boundary}>
          <NodeHeader node={node} edit={edit} />
          <RequestImport node={node} />
          <NodeConnection node={node} edit={edit} />
          {isAgent(node) && <AddTool agentId={node.id} />}
          <NodeConfig node={node} edit={edit} />
          <NodeEach node={node} edit={edit} />
          <StepData node={node} />
          <NodeSettings node={node} edit={edit} />
          <NextSteps node={node} edit={edit} />
        </FormColumn>
      </div>
    </PickingContext>
  );
}
