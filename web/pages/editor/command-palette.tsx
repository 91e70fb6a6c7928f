import { Command } from 'cmdk';
import { useState } from 'react';
import { isEnabled } from '../../draft/commands.ts';
import { useEditorStore } from '../../draft/store.ts';
import { labelOf } from '../../graph/ids.ts';
import { Dialog } from '../../ui/dialog.tsx';
import { Keys } from '../../ui/keys.tsx';
import { NodeIcon } from '../../ui/node-icon.tsx';
import { ranked, SEARCH_ITEM, SearchGroup, SearchInput } from '../../ui/search-list.tsx';

const MOST_STEPS = 30;

export function CommandPalette({ onClose }: { onClose(): void }) {
  const { commands, document, catalogue, goTo } = useEditorStore().getState();
  const [search, setSearch] = useState('');
  const offered = [...commands.values()].filter((command) => command.id !== 'palette' && isEnabled(command));
  const matching = ranked(offered, search, ({ label }) => [label]);
  const steps = ranked(document.nodes, search, (node) => [labelOf(node, catalogue), node.id]).slice(0, MOST_STEPS);

  function closeThen(act: () => unknown) {
    onClose();
    // The dialog holds the focus until it is gone.
    setTimeout(act);
  }

  return (
    <Dialog title="Commands" isBare onClose={onClose}>
      <Command shouldFilter={false} label="Search commands and steps" className="outline-none">
        <SearchInput placeholder="Run a command or find a step" value={search} onValueChange={setSearch} />
        <Command.List tabIndex={0} className="max-h-[55dvh] scroll-py-2 overflow-y-auto p-2 -outline-offset-2">
          {matching.length > 0 && (
            <SearchGroup heading="Commands">
              {matching.map(({ id, label, icon: Icon, keys, run }) => (
                <Command.Item key={id} value={`command ${id}`} className={SEARCH_ITEM} onSelect={() => closeThen(run)}>
                  <span className="grid size-6 place-items-center text-muted">
                    {Icon && <Icon aria-hidden className="size-4" />}
                  </span>
                  {label}
                  {keys?.[0] && <Keys keys={keys[0]} />}
                </Command.Item>
              ))}
            </SearchGroup>
          )}
          {steps.length > 0 && (
            <SearchGroup heading="Go to step">
              {steps.map((node) => (
                <Command.Item
                  key={node.id}
                  value={`step ${node.id}`}
                  className={SEARCH_ITEM}
                  onSelect={() => closeThen(() => goTo(node.id))}
                >
                  <NodeIcon type={catalogue.get(node.type)} size="small" />
                  <span className="truncate">{labelOf(node, catalogue)}</span>
                  <span className="ml-auto truncate font-mono text-xs text-muted">{node.id}</span>
                </Command.Item>
              ))}
            </SearchGroup>
          )}
        </Command.List>
        {matching.length + steps.length === 0 && <p className="pt-4 pb-8 text-center text-muted">Nothing matches</p>}
      </Command>
    </Dialog>
  );
}
