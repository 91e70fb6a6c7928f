import { MousePointerClick } from 'lucide-react';
import { StepDetails } from '../../data-view/step-details.tsx';
import { useEditor, useEditorStore } from '../../draft/store.ts';
import { TriggerPanel } from '../../features/triggers/trigger-panel.tsx';
import { Notice } from '../../ui/states.tsx';

/** What a viewer gets in place of forms that would refuse every change. */
export function ReadOnlyInspector() {
  const { catalogue } = useEditorStore().getState();
  const description = useEditor(({ document }) => document.description);
  const node = useEditor(({ document, selectedId }) => document.nodes.find(({ id }) => id === selectedId));
  if (!node) {
    return (
      <Notice title="Choose a step to see its settings" icon={MousePointerClick}>
        {description}
      </Notice>
    );
  }
  return (
    <>
      <StepDetails node={node} type={catalogue.get(node.type)} />
      <div className="px-4 pb-4">
        <TriggerPanel node={node} />
      </div>
    </>
  );
}
