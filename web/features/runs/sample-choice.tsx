import { useEditor, useEditorStore } from '../../draft/store.ts';
import { shortId } from '../../ui/words.ts';
import { Choice } from './run-filters.tsx';
import { usePastRuns } from './samples/past-runs.ts';

/** Chooses the run that previews and tests take their data from. */
export function SampleChoice() {
  const store = useEditorStore();
  const chosen = useEditor((state) => state.sampleRunId);
  const isTest = useEditor(({ lastTest, sampleRunId }) => lastTest?.runId === sampleRunId);
  const runs = usePastRuns(store.getState().workflowId);
  const isListed = chosen === undefined || runs.some(([id]) => id === chosen);
  return (
    <Choice
      label="Take data from"
      any="Data of the latest run or test"
      options={isListed ? runs : [[chosen, isTest ? 'Data of your last test' : `Data of ${shortId(chosen)}`], ...runs]}
      value={chosen}
      onChange={(sampleRunId) => store.setState({ sampleRunId })}
    />
  );
}
