import { Command } from 'cmdk';
import type { NodeType } from '../../worker/workflow/node-type.ts';
import { useEditor } from '../editor/store.ts';
import { Dialog } from '../ui/dialog.tsx';
import { NodeIcon } from '../ui/node-icon.tsx';

/** Every word must occur, and a match in the label comes first. Fuzzy matching finds nearly anything in descriptions. */
function score(_value: string, search: string, [label = '', ...others]: string[] = []): number {
  const words = search.toLowerCase().split(/\s+/);
  const matches = (text: string) => words.every((word) => text.toLowerCase().includes(word));
  if (matches(label)) return 1;
  return matches([label, ...others].join(' ')) ? 0.5 : 0;
}

export function ActionPicker({ onPick, onClose }: { onPick(type: NodeType): void; onClose(): void }) {
  const catalogue = useEditor((state) => state.catalogue);
  return (
    <Dialog title="Add a step" onClose={onClose}>
      <Command filter={score} label="Search steps" className="min-w-0">
        <Command.Input placeholder="Search steps" className="mb-2 h-9 w-full rounded-md border px-3" />
        <Command.List className="h-[50vh] overflow-y-auto">
          <Command.Empty className="p-6 text-center text-muted">No step matches</Command.Empty>
          {[...Map.groupBy(catalogue.values(), (type) => type.category)].map(([category, types]) => (
            <Command.Group
              key={category}
              heading={<span className="block p-2 text-xs font-medium text-muted">{category}</span>}
            >
              {types.map((type) => (
                <Command.Item
                  key={type.type}
                  value={type.type}
                  keywords={[type.label, type.description, category]}
                  onSelect={() => onPick(type)}
                  className="flex cursor-pointer items-center gap-3 rounded-md p-2 aria-selected:bg-subtle"
                >
                  <NodeIcon type={type} />
                  <span className="min-w-0">
                    <span className="block font-medium">{type.label}</span>
                    <span className="block truncate text-xs text-muted">{type.description}</span>
                  </span>
                </Command.Item>
              ))}
            </Command.Group>
          ))}
        </Command.List>
      </Command>
    </Dialog>
  );
}
