import { Tabs } from 'radix-ui';
import { useEffect, useState } from 'react';
import { Inspector } from '../inspector/inspector.tsx';
import { RunsPanel } from '../runs/runs-panel.tsx';
import { useEditor } from './store.ts';

const TAB =
  'h-10 cursor-pointer border-b-2 border-transparent px-3 font-medium text-muted aria-selected:border-accent aria-selected:text-ink';

export function SidePanel() {
  const runId = useEditor((state) => state.runId);
  const [tab, setTab] = useState('edit');
  useEffect(() => {
    if (runId) setTab('runs');
  }, [runId]);

  return (
    <Tabs.Root
      value={tab}
      onValueChange={setTab}
      className="flex h-1/2 flex-col border-t bg-surface md:h-auto md:w-96 md:border-t-0 md:border-l"
    >
      <Tabs.List aria-label="Side panel" className="flex border-b px-2">
        <Tabs.Trigger value="edit" className={TAB}>
          Edit
        </Tabs.Trigger>
        <Tabs.Trigger value="runs" className={TAB}>
          Runs
        </Tabs.Trigger>
      </Tabs.List>
      <Tabs.Content value="edit" className="min-h-0 overflow-y-auto">
        <Inspector />
      </Tabs.Content>
      <Tabs.Content value="runs" className="min-h-0 overflow-y-auto">
        <RunsPanel />
      </Tabs.Content>
    </Tabs.Root>
  );
}
