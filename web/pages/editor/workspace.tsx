import { OnlyWith } from '../account/only-with.tsx';
import { Assistant } from '../assistant/assistant.tsx';
import { Canvas } from '../canvas/canvas.tsx';
import { LiveRunContext, useLiveRun } from '../runs/live-run.ts';
import { RunOrDraft } from '../runs/run-or-draft.tsx';
import { EditorTransfer } from '../transfer/editor-transfer.tsx';
import { EditorCommands } from './editor-commands.tsx';
import { PreRunCheck } from './pre-run-check.tsx';
import { SaveTrouble } from './save-trouble.tsx';
import { SidePanel } from './side-panel.tsx';
import { useEditor } from './store.ts';
import { Toolbar } from './toolbar.tsx';

/** The editor's page. What floats over the canvas, or serves the whole page, takes a line here. */
export function Workspace() {
  const live = useLiveRun(useEditor((state) => state.runId));
  return (
    <LiveRunContext value={live}>
      <div className="flex h-dvh flex-col overflow-hidden">
        <Toolbar />
        <SaveTrouble />
        <main className="flex min-h-0 flex-1 flex-col md:flex-row">
          <section aria-label="Canvas" className="relative flex min-h-0 min-w-0 flex-1">
            <RunOrDraft>
              <Canvas />
            </RunOrDraft>
            <OnlyWith permission="write">
              <Assistant />
            </OnlyWith>
          </section>
          <SidePanel />
        </main>
      </div>
      <EditorCommands />
      <PreRunCheck />
      <EditorTransfer />
    </LiveRunContext>
  );
}
