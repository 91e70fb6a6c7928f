import { ArrowLeft } from 'lucide-react';
import { useMemo } from 'react';
import { useEditor, useEditorStore } from '../../draft/store.ts';
import { ExplainButton } from '../../features/assistant/assistant.tsx';
import { useLive } from '../../features/runs/live/live-run.ts';
import { type RunHost, RunHostContext } from '../../features/runs/live/run-host.ts';
import { RecentRuns } from '../../features/runs/recent-runs.tsx';
import { RunDetails } from '../../features/runs/run-details.tsx';
import { PinButton } from '../../features/runs/samples/pins.tsx';
import { Button, IconButton } from '../../ui/button.tsx';
import { Loading, Notice } from '../../ui/states.tsx';

/** The editor's Runs tab. */
export function RunsPanel() {
  const store = useEditorStore();
  const runId = useEditor((state) => state.runId);
  const draft = useEditor((state) => state.document);
  const run = useLive((live) => live.run);
  const error = useLive((live) => live.error);
  const host = useMemo(
    (): RunHost => ({
      showRun: (id) => store.setState({ runId: id }),
      draft,
      saveDraft: () => store.getState().autosave.flush(),
      failureControls: <ExplainButton />,
      outputControls: (node, output) => <PinButton nodeId={node} output={output} />,
    }),
    [store, draft],
  );
  const showList = () => store.setState({ runId: undefined });

  if (!runId) return <RecentRuns workflow={store.getState().workflowId} onOpen={host.showRun} />;
  if (!run && !error) return <Loading />;
  if (!run) {
    return (
      <Notice title={error?.message ?? ''}>
        <Button onClick={showList}>All runs</Button>
      </Notice>
    );
  }
  return (
    <RunHostContext value={host}>
      <RunDetails key={run.id} run={run}>
        <IconButton label="All runs" icon={ArrowLeft} className="-mr-1 -ml-1.5" onClick={showList} />
      </RunDetails>
    </RunHostContext>
  );
}
