import { isTrigger } from '../../worker/workflow/document.ts';
import type { NodeType } from '../../worker/workflow/node-type.ts';
import { useEditorStore } from '../draft/store.ts';
import { placeStep } from '../graph/placement.ts';
import { NodeIcon } from '../ui/node-icon.tsx';
import { focusOnCanvas } from './focus.ts';

/** The first choice of a new workflow. */
export function EmptyCanvas() {
  const store = useEditorStore();
  const { catalogue } = store.getState();

  function begin(type: NodeType) {
    const { document, edit, select } = store.getState();
    const { id, edits } = placeStep(type, { kind: 'free', at: { x: 0, y: 0 } }, document, catalogue);
    edit(...edits);
    select([id]);
    store.setState({ newId: id });
    focusOnCanvas(id);
  }

  return (
    <div className="pointer-events-none absolute inset-0 flex overflow-y-auto px-4 py-16">
      <div className="floating pointer-events-auto m-auto grid w-full max-w-96 grid-cols-1 p-2">
        <h2 className="px-2 pt-2 text-base font-semibold">What starts this workflow?</h2>
        <p className="px-2 pb-2 text-muted">Choose a trigger. You can change it, or add more, later.</p>
        {[...catalogue.values()].filter(isTrigger).map((type) => (
          <button
            key={type.type}
            type="button"
            onClick={() => begin(type)}
            className="flex cursor-pointer items-center gap-2.5 rounded-lg px-2 py-1.5 text-left hover:bg-subtle"
          >
            <NodeIcon type={type} />
            <span className="min-w-0">
              <span className="block font-medium">{type.label}</span>
              <span className="block truncate text-xs text-muted">{type.description}</span>
            </span>
          </button>
        ))}
      </div>
    </div>
  );
}
