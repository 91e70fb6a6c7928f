import { Search } from 'lucide-react';
import type { ReactNode } from 'react';
import { isTrigger } from '../../worker/workflow/document.ts';
import type { NodeType } from '../../worker/workflow/node-type.ts';
import { useEditorStore } from '../draft/store.ts';
import { placeStep } from '../graph/placement.ts';
import { NodeIcon } from '../ui/node-icon.tsx';
import { focusOnCanvas } from './focus.ts';

interface ChoiceProps {
  label: string;
  description: string;
  onClick(): void;
  /** Its icon. */
  children: ReactNode;
}

const Choice = ({ label, description, onClick, children }: ChoiceProps) => (
  <button
    type="button"
    onClick={onClick}
    className="flex cursor-pointer items-center gap-2.5 rounded-lg px-2 py-1.5 text-left hover:bg-subtle"
  >
    {children}
    <span className="min-w-0">
      <span className="block font-medium">{label}</span>
      <span className="block truncate text-xs text-muted">{description}</span>
    </span>
  </button>
);

/** A plugin's trigger is `trigger/<plugin>/<slug>`. */
const isOfService = ({ type }: NodeType) => type.split('/').length > 2;

/** The first choice of a new workflow. */
export function EmptyCanvas() {
  const store = useEditorStore();
  const { catalogue } = store.getState();
  const triggers = [...catalogue.values()].filter(isTrigger);
  const builtIn = triggers.filter((type) => !isOfService(type));
  const services = new Set(triggers.filter(isOfService).map(({ category }) => category));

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
        {builtIn.map((type) => (
          <Choice key={type.type} label={type.label} description={type.description} onClick={() => begin(type)}>
            <NodeIcon type={type} />
          </Choice>
        ))}
        {services.size > 0 && (
          <Choice
            label="An event in a service…"
            description={[...services].join(', ')}
            onClick={() => store.setState({ picking: { kind: 'free', at: { x: 0, y: 0 } } })}
          >
            <Search aria-hidden className="size-8 shrink-0 rounded-lg bg-subtle p-2 text-muted" />
          </Choice>
        )}
      </div>
    </div>
  );
}
