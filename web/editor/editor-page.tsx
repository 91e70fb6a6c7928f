import { useQuery } from '@tanstack/react-query';
import { useParams } from '@tanstack/react-router';
import { ReactFlowProvider } from '@xyflow/react';
import { useEffect, useState } from 'react';
import type { Workflow } from '../../worker/api/shapes.ts';
import { catalogueQuery, draftQuery } from '../api/queries.ts';
import { Canvas } from '../canvas/canvas.tsx';
import { LiveRunContext, useLiveRun } from '../runs/live-run.ts';
import { LoadFailed, Loading } from '../ui/states.tsx';
import { SidePanel } from './side-panel.tsx';
import { createEditorStore, EditorContext, type EditorState, useEditor } from './store.ts';
import { Toolbar } from './toolbar.tsx';

function Workspace() {
  const live = useLiveRun(useEditor((state) => state.runId));
  return (
    <LiveRunContext value={live}>
      <div className="flex h-dvh flex-col">
        <Toolbar />
        <main className="flex min-h-0 flex-1 flex-col md:flex-row">
          <ReactFlowProvider>
            <Canvas />
          </ReactFlowProvider>
          <SidePanel />
        </main>
      </div>
    </LiveRunContext>
  );
}

function Editor({ workflow, catalogue }: { workflow: Workflow; catalogue: EditorState['catalogue'] }) {
  const [store] = useState(() => createEditorStore(workflow, catalogue));
  useEffect(
    () => () =>
      void store
        .getState()
        .autosave.flush()
        .catch(() => undefined),
    [store],
  );
  return (
    <EditorContext value={store}>
      <Workspace />
    </EditorContext>
  );
}

export function EditorPage() {
  const { workflowId } = useParams({ from: '/signed-in/workflows/$workflowId' });
  const draft = useQuery(draftQuery(workflowId));
  const catalogue = useQuery(catalogueQuery);
  if (draft.data && catalogue.data) return <Editor key={workflowId} workflow={draft.data} catalogue={catalogue.data} />;
  const failed = [draft, catalogue].find((query) => query.error);
  return (
    <main className="flex h-dvh">
      {failed?.error ? <LoadFailed error={failed.error} retry={failed.refetch} /> : <Loading />}
    </main>
  );
}
