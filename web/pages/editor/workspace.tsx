import { Canvas } from '../../canvas/canvas.tsx';
import { useEditor } from '../../draft/store.ts';
import { Assistant } from '../../features/assistant/assistant.tsx';
import { LiveRunContext, useLive, useLiveRun } from '../../features/runs/live/live-run.ts';
import { RunOrDraft } from '../../features/runs/run-or-draft.tsx';
import { EditorTransfer } from '../../features/transfer/editor-transfer.tsx';
import { OnlyWith } from '../../session/only-with.tsx';
import { DataPaneContext, useDataPane } from './data-pane.tsx';
import { EditorCommands } from './editor-commands.tsx';
import { loadNodeInspector } from './inspector.tsx';
import { PreRunCheck } from './pre-run-check.tsx';
import { SaveTrouble } from './save-trouble.tsx';
import { SidePanel } from './side-panel.tsx';
import { Toolbar } from './toolbar.tsx';

// A step under the pointer is likely to be opened next.
const preloadInspector = () => void loadNodeInspector().catch(() => undefined);

function DraftCanvas() {
  return <Canvas marks={useLive((live) => live.stepByNode)} onStepHover={preloadInspector} />;
}

/** The editor's page. What floats over the canvas, or serves the whole page, takes a line here. */
export function Workspace() {
  const live = useLiveRun(useEditor((state) => state.runId));
  const { pane, element, covered } = useDataPane();
  return (
    <LiveRunContext value={live}>
      <div className="flex h-dvh flex-col overflow-hidden">
        <Toolbar />
        <SaveTrouble />
        <main className="flex min-h-0 flex-1 flex-col md:flex-row">
          <div className="relative flex min-h-0 min-w-0 flex-1">
            <section aria-label="Canvas" className="relative flex min-h-0 min-w-0 flex-1">
              <RunOrDraft>
                <DraftCanvas />
              </RunOrDraft>
              <OnlyWith permission="write">
                <div style={{ right: covered }} className="pointer-events-none absolute inset-0 *:pointer-events-auto">
                  <Assistant />
                </div>
              </OnlyWith>
            </section>
            {pane}
          </div>
          <DataPaneContext value={element}>
            <SidePanel />
          </DataPaneContext>
        </main>
      </div>
      <EditorCommands />
      <PreRunCheck />
      <EditorTransfer />
    </LiveRunContext>
  );
}
