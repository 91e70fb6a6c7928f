import { PanelLeftClose, PanelLeftOpen } from 'lucide-react';
import { use } from 'react';
import { createPortal } from 'react-dom';
import { isTrigger, type WorkflowNode } from '../../../worker/workflow/document.ts';
import { dataPanePreference } from '../../draft/panel-preferences.ts';
import { StepInput } from '../../features/inspector/step-input.tsx';
import { SampleChoice } from '../../features/runs/sample-choice.tsx';
import { StepOutput } from '../../features/runs/step-output.tsx';
import { StepTest } from '../../features/runs/step-test.tsx';
import { FormPreview } from '../../features/triggers/form-preview.tsx';
import { TriggerPanel } from '../../features/triggers/trigger-panel.tsx';
import { OnlyWith } from '../../session/only-with.tsx';
import { IconButton } from '../../ui/button.tsx';
import { DataPaneContext } from './data-pane.tsx';

const PART = 'relative grid min-h-0 grid-cols-1 content-start gap-2.5 overflow-y-auto p-3 -outline-offset-2';

/** What comes into a trigger: its form or its address, and its deliveries. */
const TriggerInput = ({ node }: { node: WorkflowNode }) => (
  <div className="grid grid-cols-1 gap-4 *:first:border-t-0 *:first:pt-0">
    {node.type === 'trigger/form' && <FormPreview node={node} />}
    <TriggerPanel node={node} />
  </div>
);

/** A step's input and output: in the pane beside its form, or under its fields where there is no pane. */
export function StepData({ node }: { node: WorkflowNode }) {
  const pane = use(DataPaneContext);
  const isPaneWanted = dataPanePreference.useValue();
  const before =
    node.type !== 'trigger/manual' && (isTrigger(node) ? <TriggerInput node={node} /> : <StepInput node={node} />);
  const after = (
    <>
      <OnlyWith permission="write">{!isTrigger(node) && <StepTest node={node} />}</OnlyWith>
      <StepOutput node={node} />
    </>
  );
  const source = (
    <>
      <SampleChoice />
      {(pane || !isPaneWanted) && (
        <IconButton
          label={pane ? 'Show the data under the fields' : 'Show the data beside the fields'}
          icon={pane ? PanelLeftOpen : PanelLeftClose}
          onClick={() => dataPanePreference.set(!pane)}
        />
      )}
    </>
  );

  if (!pane) {
    return (
      <aside aria-label="Data of the step" className="grid grid-cols-1 gap-3 border-t pt-3">
        {before}
        {after}
        <div className="flex gap-1.5">{source}</div>
      </aside>
    );
  }
  return createPortal(
    <>
      <div className="flex h-10.25 shrink-0 items-center gap-1.5 border-b pr-1.5 pl-3 [&_select]:h-7 [&_select]:text-xs">
        {source}
      </div>
      {before && <div className={`${PART} flex-5 border-b`}>{before}</div>}
      <div className={`${PART} flex-4`}>{after}</div>
    </>,
    pane,
  );
}
