import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { Pencil, Pin, PinOff } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { StepSample } from '../../../worker/shapes/samples.ts';
import { isTrigger, type WorkflowNode } from '../../../worker/workflow/document.ts';
import { isObject } from '../../../worker/workflow/json.ts';
import { api } from '../../api/client.ts';
import { SAMPLE_QUERY } from '../../api/samples.ts';
import { Failure } from '../../data-view/failure.tsx';
import { ValueSection } from '../../data-view/value-section.tsx';
import { useEditor, useEditorStore } from '../../draft/store.ts';
import { sampleKeyOf } from '../../fields/evaluate.ts';
import { useCan } from '../../session/permissions.ts';
import { Button, IconButton } from '../../ui/button.tsx';
import { useSettled } from '../../ui/use-settled.ts';
import { PinButton, PinDialog, unpin } from './samples/pins.tsx';

function useSample(node: WorkflowNode) {
  const store = useEditorStore();
  const sampleRunId = useEditor((state) => state.sampleRunId);
  const key = useEditor(sampleKeyOf);
  const settledKey = useSettled(key);
  const query = useQuery({
    ...SAMPLE_QUERY,
    queryKey: ['sample', settledKey, sampleRunId, 'output', node.id],
    queryFn() {
      const { workflowId, document } = store.getState();
      const path = `/workflows/${workflowId}/steps/${encodeURIComponent(node.id)}/sample`;
      return api<StepSample>('POST', path, { run: sampleRunId, document });
    },
    enabled: useCan('write'),
    placeholderData: keepPreviousData,
  });
  return { sample: query.data, error: query.error, isCurrent: key === settledKey && !query.isPlaceholderData };
}

const Placeholder = ({ label, children }: { label: string; children: ReactNode }) => (
  <section aria-label={label} className="grid grid-cols-1 justify-items-start gap-1.5 text-xs text-muted">
    <h3 className="flex h-6 items-center font-medium">{label}</h3>
    {children}
  </section>
);

function SampleOutput({ node, onType }: { node: WorkflowNode; onType(): void }) {
  const type = useEditor((state) => state.catalogue.get(node.type));
  const { sample, error, isCurrent } = useSample(node);
  const canEdit = useCan('draft');
  const label = isTrigger(node) ? 'Sample' : 'Output';
  const isBlankSample = isTrigger(node) && isObject(sample?.output) && Object.keys(sample.output).length === 0;
  const edited = sample?.wasEdited && (
    <p className="text-xs text-warn">The settings have changed since this output. Test the step again.</p>
  );

  if (sample?.output !== undefined && !isBlankSample) {
    return (
      <>
        {edited}
        <ValueSection label={label} value={sample.output} type={node.each ? undefined : type}>
          {isCurrent && <PinButton nodeId={node.id} output={sample.output} />}
          {canEdit && isTrigger(node) && (
            <IconButton size="small" label="Type a sample" icon={Pencil} onClick={onType} />
          )}
        </ValueSection>
        {sample.origin === 'computed' && (
          <p className="text-xs text-muted">It follows the settings as you change them.</p>
        )}
      </>
    );
  }
  const usual = isTrigger(node)
    ? 'Later steps are easier to build on a sample of what starts a run.'
    : `Test the step to see what it gives. A test really runs it${node.each ? ', for every item' : ''}.`;
  const trouble = error?.message ?? sample?.error;
  return (
    <Placeholder label={label}>
      {edited}
      {trouble && sample?.origin !== 'none' ? (
        <Failure>
          <p className="text-ink">{trouble}</p>
        </Failure>
      ) : (
        <p>{trouble ?? usual}</p>
      )}
      {canEdit && (
        <Button size="small" icon={Pin} onClick={onType}>
          {isTrigger(node) ? 'Type a sample' : 'Pin an output'}
        </Button>
      )}
    </Placeholder>
  );
}

/** What a step gives on the sample data, or the pin that stands in for it. */
export function StepOutput({ node }: { node: WorkflowNode }) {
  const store = useEditorStore();
  const type = useEditor((state) => state.catalogue.get(node.type));
  // A trigger's pin gives way to a chosen run, and a step's test ignores the step's own pin.
  const showsBoth = useEditor(({ sampleRunId, lastTest }) =>
    isTrigger(node) ? sampleRunId !== undefined && sampleRunId !== lastTest?.runId : lastTest?.nodeId === node.id,
  );
  const [isTyping, setTyping] = useState(false);
  const canEdit = useCan('draft');
  return (
    <>
      {node.pinned !== undefined && (
        <ValueSection label={isTrigger(node) ? 'Pinned sample' : 'Pinned output'} value={node.pinned} type={type}>
          {canEdit && <IconButton size="small" label="Edit the pin" icon={Pencil} onClick={() => setTyping(true)} />}
          {canEdit && <IconButton size="small" label="Unpin" icon={PinOff} onClick={() => unpin(store, node.id)} />}
        </ValueSection>
      )}
      {(node.pinned === undefined || showsBoth) && <SampleOutput node={node} onType={() => setTyping(true)} />}
      {isTyping && <PinDialog node={node} onClose={() => setTyping(false)} />}
    </>
  );
}
