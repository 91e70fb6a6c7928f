import { MiniMap, type Node, Panel } from '@xyflow/react';
import { Map as MapIcon, Network, PanelRightOpen, Plus, Redo2, StickyNote, Undo2 } from 'lucide-react';
import { memo, useDeferredValue } from 'react';
import { runCommand } from '../draft/commands.ts';
import { useEditor, useEditorStore } from '../draft/store.ts';
import { Button, IconButton } from '../ui/button.tsx';
import { formatKeys } from '../ui/keys.tsx';
import { minimapPreference } from './canvas-commands.ts';
import { ViewControls } from './view-controls.tsx';

const TRAY = 'm-3 flex items-center gap-0.5 rounded-lg border bg-surface p-0.5 shadow-card';

const colourOf = ({ type, selected }: Node) => {
  if (type !== 'step') return 'var(--line)';
  return selected ? 'var(--accent)' : undefined;
};

/** The buttons that float over the editor's canvas. */
export const CanvasTools = memo(function CanvasTools() {
  const store = useEditorStore();
  const canUndo = useEditor(({ history }) => history.past.length > 0);
  const canRedo = useEditor(({ history }) => history.future.length > 0);
  const isPanelOpen = useEditor((state) => state.isPanelOpen);
  const hasMinimap = minimapPreference.useValue();
  // It draws every node again, which can wait until the graph itself is on the screen.
  const showsMinimap = useDeferredValue(hasMinimap, false);
  const tool = (id: string, label: string, keys: string) => ({
    label,
    title: `${label} (${formatKeys(keys)})`,
    onClick: () => runCommand(store, id),
  });

  return (
    <>
      <Panel position="top-left" className={TRAY} hidden={store.getState().isReadOnly}>
        <Button
          tone="quiet"
          icon={Plus}
          title="Add a step (A)"
          className="text-ink!"
          onClick={() => runCommand(store, 'add-step')}
        >
          Add step
        </Button>
        <IconButton {...tool('add-note', 'Add a note', 'N')} icon={StickyNote} />
        <IconButton {...tool('tidy', 'Tidy up', 'T')} icon={Network} />
        <span className="mx-0.5 h-5 border-l" />
        <IconButton {...tool('undo', 'Undo', 'Mod+Z')} icon={Undo2} disabled={!canUndo} />
        <IconButton {...tool('redo', 'Redo', 'Mod+Shift+Z')} icon={Redo2} disabled={!canRedo} />
      </Panel>
      {!isPanelOpen && (
        <Panel position="top-right" className={`${TRAY} max-md:hidden`}>
          <IconButton {...tool('toggle-panel', 'Show the side panel', 'Mod+B')} icon={PanelRightOpen} />
        </Panel>
      )}
      <ViewControls onFit={() => runCommand(store, 'fit')}>
        <IconButton
          {...tool('minimap', 'Minimap', 'M')}
          icon={MapIcon}
          aria-pressed={hasMinimap}
          className="max-md:hidden"
        />
      </ViewControls>
      {showsMinimap && (
        <MiniMap
          pannable
          zoomable
          position="bottom-left"
          ariaLabel="Overview of the workflow"
          width={176}
          height={132}
          nodeColor={colourOf}
          nodeBorderRadius={12}
          className="m-3 ml-14 overflow-hidden rounded-lg border shadow-card max-md:hidden"
        />
      )}
    </>
  );
});
