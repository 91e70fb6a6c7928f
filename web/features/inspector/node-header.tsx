import { Trash2 } from 'lucide-react';
import type { WorkflowNode } from '../../../worker/workflow/document.ts';
import type { Edit } from '../../../worker/workflow/edits.ts';
import { MENUS } from '../../canvas/canvas-commands.ts';
import { menuOf } from '../../draft/commands.ts';
import { useEditor, useEditorStore } from '../../draft/store.ts';
import { IconButton } from '../../ui/button.tsx';
import { Menu } from '../../ui/menu.tsx';
import { NodeIcon } from '../../ui/node-icon.tsx';

export interface SectionProps {
  node: WorkflowNode;
  edit(...edits: Edit[]): void;
}

export function NodeHeader({ node, edit }: SectionProps) {
  const store = useEditorStore();
  const type = useEditor((state) => state.catalogue.get(node.type));
  const { id } = node;
  return (
    <div className="grid grid-cols-1 gap-1.5">
      <div data-field="label" className="flex items-center gap-1">
        <NodeIcon type={type} />
        <input
          aria-label="Label"
          maxLength={500}
          value={node.label ?? ''}
          placeholder={type?.label ?? node.type}
          onChange={({ target }) => edit({ op: 'updateNode', id, set: { label: target.value || null } })}
          className="h-8 min-w-0 flex-1 truncate rounded-md px-1.5 text-base font-semibold placeholder:text-ink hover:bg-subtle focus:placeholder:text-muted"
        />
        <IconButton label="Delete step" icon={Trash2} onClick={() => edit({ op: 'removeNode', id })} />
        <Menu label="Step actions" items={() => menuOf(store, MENUS.selection)} />
      </div>
      <p className="text-xs text-muted wrap-anywhere">
        <code title="Its id, by which templates name it" className="mr-1.5 rounded bg-subtle px-1 py-0.5 text-ink">
          {id}
        </code>
        {type?.description}
      </p>
    </div>
  );
}
