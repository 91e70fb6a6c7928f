import { useQuery } from '@tanstack/react-query';
import { useParams } from '@tanstack/react-router';
import { ReactFlowProvider } from '@xyflow/react';
import { useEffect } from 'react';
import { toast } from 'sonner';
import { useStore } from 'zustand';
import { ApiError } from '../../api/client.ts';
import { connectionsQuery } from '../../api/connections.ts';
import { catalogueQuery, sessionQuery } from '../../api/queries.ts';
import { queryClient } from '../../api/query-client.ts';
import { openDraft } from '../../draft/drafts.ts';
import { createEditorStore, EditorContext, type EditorStore } from '../../draft/store.ts';
import { positioned } from '../../graph/positioned.ts';
import { NotFound } from '../../ui/not-found.tsx';
import { LoadFailed, Loading } from '../../ui/states.tsx';
import { Workspace } from './workspace.tsx';

async function openEditor(workflowId: string): Promise<EditorStore> {
  const loading = queryClient.ensureQueryData(catalogueQuery);
  const [{ permissions }, catalogue, { workflow, autosave }] = await Promise.all([
    queryClient.ensureQueryData(sessionQuery),
    loading,
    openDraft(workflowId, async (document) => positioned(document, await loading)),
  ]);
  return createEditorStore(workflow, autosave, { catalogue, isReadOnly: !permissions.includes('draft') });
}

function Editor({ store }: { store: EditorStore }) {
  const usesConnections = useStore(store, ({ document }) => document.nodes.some((node) => node.connection));
  const { data: connections } = useQuery({ ...connectionsQuery, enabled: usesConnections });
  useEffect(() => {
    if (connections) store.getState().checker.knowConnections(connections);
  }, [store, connections]);

  useEffect(() => {
    const { autosave, checker } = store.getState();
    const unsubscribe = autosave.subscribe((save) => store.setState({ save }));
    store.setState({ save: autosave.state });
    void checker.settled();
    return () => {
      unsubscribe();
      autosave.flush().catch(() => toast.error(`"${autosave.document.name}" is not saved yet. Open it to see why`));
    };
  }, [store]);
  return (
    <EditorContext value={store}>
      <ReactFlowProvider>
        <Workspace />
      </ReactFlowProvider>
    </EditorContext>
  );
}

export function EditorPage() {
  const { workflowId } = useParams({ from: '/signed-in/workflows/$workflowId' });
  // Read once and never kept: from then on the editor's own copy is the newer one.
  const opened = useQuery({
    queryKey: ['editor', workflowId],
    queryFn: () => openEditor(workflowId),
    staleTime: 'static',
    gcTime: 0,
    structuralSharing: false,
  });
  if (opened.data) return <Editor key={workflowId} store={opened.data} />;
  if (opened.error instanceof ApiError && opened.error.status === 404) return <NotFound />;
  return (
    <main className="flex h-dvh">
      {opened.error ? <LoadFailed error={opened.error} retry={opened.refetch} /> : <Loading />}
    </main>
  );
}
