import { ArrowDown, Trash2 } from 'lucide-react';
import type { WorkflowEdge, WorkflowNote } from '../../../worker/workflow/document.ts';
import { isEnabled, runCommand } from '../../draft/commands.ts';
import { useGesture } from '../../draft/gesture.ts';
import { useEditorStore } from '../../draft/store.ts';
import { FormColumn } from '../../fields/form-column.tsx';
import { labelOf, type partsOf } from '../../graph/ids.ts';
import { Badge } from '../../ui/badge.tsx';
import { Button, IconButton } from '../../ui/button.tsx';
import { Field, Textarea } from '../../ui/field.tsx';
import { NodeIcon } from '../../ui/node-icon.tsx';

function CommandButtons({ ids }: { ids: string[] }) {
  const { commands } = useEditorStore().getState();
  return (
    <div className="flex flex-wrap gap-2">
      {ids
        .flatMap((id) => commands.get(id) ?? [])
        .filter(isEnabled)
        .map(({ id, label, icon, tone, run }) => (
          <Button key={id} icon={icon} tone={tone} onClick={() => run()}>
            {label}
          </Button>
        ))}
    </div>
  );
}

export function StepLink({ id }: { id: string }) {
  const { document, catalogue, select } = useEditorStore().getState();
  const node = document.nodes.find((candidate) => candidate.id === id);
  return (
    <button
      type="button"
      onClick={() => select([id])}
      className="flex w-full cursor-pointer items-center gap-2 rounded-lg p-1.5 text-left hover:bg-subtle"
    >
      <NodeIcon type={node && catalogue.get(node.type)} size="small" />
      <span className="truncate font-medium">{node && labelOf(node, catalogue)}</span>
      <span className="ml-auto truncate font-mono text-xs text-muted">{id}</span>
    </button>
  );
}

export function GroupInspector({ nodes, notes, edges }: ReturnType<typeof partsOf>) {
  const counts = Object.entries({ step: nodes.length, note: notes.length, edge: edges.length })
    .filter(([, count]) => count > 0)
    .map(([kind, count]) => `${count} ${kind}${count > 1 ? 's' : ''}`);
  return (
    <FormColumn>
      <h2 className="text-base font-semibold">{new Intl.ListFormat('en').format(counts)} selected</h2>
      <CommandButtons ids={['duplicate', 'copy', 'disable', 'enable', 'delete']} />
      <div className="-mx-1.5">
        {nodes.map(({ id }) => (
          <StepLink key={id} id={id} />
        ))}
      </div>
    </FormColumn>
  );
}

export function EdgeInspector({ edge }: { edge: WorkflowEdge }) {
  return (
    <FormColumn>
      <h2 className="text-base font-semibold">Edge</h2>
      <div className="rounded-xl border p-1">
        <StepLink id={edge.from} />
        <div className="flex items-center gap-3 px-2.5 py-1 text-muted">
          <ArrowDown aria-hidden className="size-4" />
          {edge.port && <Badge>{edge.port}</Badge>}
        </div>
        <StepLink id={edge.to} />
      </div>
      <CommandButtons ids={['insert-step', 'delete']} />
    </FormColumn>
  );
}

export function NoteInspector({ note: { id, text } }: { note: WorkflowNote }) {
  const store = useEditorStore();
  const { edit, boundary } = useGesture();
  return (
    <FormColumn boundary={boundary}>
      <div className="flex items-center justify-between">
        <h2 className="text-base font-semibold">Note</h2>
        <IconButton label="Delete note" icon={Trash2} onClick={() => runCommand(store, 'delete')} />
      </div>
      <div data-field="text">
        <Field label="Text" hint="For whoever reads this workflow. It never affects a run">
          {(control) => (
            <Textarea
              {...control}
              className="min-h-32"
              value={text}
              onChange={({ target }) => edit({ op: 'updateNote', id, set: { text: target.value } })}
            />
          )}
        </Field>
      </div>
    </FormColumn>
  );
}
