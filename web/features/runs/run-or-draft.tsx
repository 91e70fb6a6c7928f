import { useNavigate, useSearch } from '@tanstack/react-router';
import { type ReactNode, use, useEffect, useMemo } from 'react';
import { runsAlike } from '../../../worker/workflow/changes.ts';
import { refreshSamples } from '../../api/samples.ts';
import { useEditor, useEditorStore } from '../../draft/store.ts';
import { Button } from '../../ui/button.tsx';
import { onDemand } from '../../ui/on-demand.tsx';
import { isStepTest } from '../../ui/words.ts';
import { LiveRunContext, openNode, useLive } from './live/live-run.ts';

const RunGraph = onDemand(async () => (await import('./run-graph.tsx')).RunGraph);

/** Opens the run that `?run=` names, once. */
function useLinkedRun(): void {
  const editor = useEditorStore();
  const navigate = useNavigate();
  const { run } = useSearch({ strict: false });
  useEffect(() => {
    if (!run) return;
    editor.setState({ runId: String(run) });
    void navigate({ to: '.', search: {}, replace: true });
  }, [editor, navigate, run]);
}

/** Keeps the step that is selected on the draft's canvas and the one that is unfolded in the timeline the same. */
function useSharedSelection(isShared: boolean): void {
  const editor = useEditorStore();
  const live = use(LiveRunContext);
  useEffect(() => {
    if (!isShared) return;
    const { selectedId: first } = editor.getState();
    if (first) openNode(live, first);
    const stops = [
      editor.subscribe(({ selectedId }, before) => selectedId !== before.selectedId && openNode(live, selectedId)),
      live.subscribe(({ open: { node } }, before) => {
        if (node !== before.open.node && node !== editor.getState().selectedId) editor.setState({ selectedId: node });
      }),
    ];
    return () => {
      for (const stop of stops) stop();
    };
  }, [editor, live, isShared]);
}

/** The open run is also the sample data, which is read again whenever the run has moved on. */
function useSamplesOfRun(): void {
  const status = useLive(({ run }) => run?.status);
  useEffect(() => {
    if (status) void refreshSamples();
  }, [status]);
}

/** The editor's canvas, or in its place the version that the open run followed, when that differs from the draft. */
export function RunOrDraft({ children }: { children: ReactNode }) {
  const editor = useEditorStore();
  const document = useLive((live) => live.document);
  const version = useLive(({ run }) => (run && !isStepTest(run) ? run.version : undefined));
  const isOnRunsTab = useEditor((state) => state.tab === 'runs');
  // Compared once for each run, so that an edit does not swap the canvas under the user's hands.
  const differs = useMemo(() => document && !runsAlike(document, editor.getState().document), [document, editor]);
  const showsRun = differs && isOnRunsTab && version !== undefined;
  useLinkedRun();
  useSamplesOfRun();
  useSharedSelection(useLive(({ run }) => run !== undefined) && !showsRun);
  if (!document || !showsRun) return children;
  return (
    <RunGraph document={document} catalogue={editor.getState().catalogue}>
      <div className="floating absolute top-3 left-1/2 z-10 flex -translate-x-1/2 items-center gap-3 py-1.5 pr-1.5 pl-3 whitespace-nowrap">
        {version === null ? 'An earlier draft' : `Version ${version}`}, as it ran
        <Button onClick={() => editor.setState({ tab: 'edit' })}>Edit the draft</Button>
      </div>
    </RunGraph>
  );
}
