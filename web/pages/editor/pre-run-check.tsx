import { Play } from 'lucide-react';
import { isBlocking } from '../../../worker/workflow/issues.ts';
import { useCommands } from '../../draft/commands.ts';
import { Problems } from '../../draft/problems.tsx';
import { useEditor, useEditorStore } from '../../draft/store.ts';
import { Button } from '../../ui/button.tsx';
import { Dialog, DialogActions } from '../../ui/dialog.tsx';

/** Gives the Run button its action, and `Mod+Enter` the same: `proceed`, after showing any problems. */
export function useRunCommand(proceed: () => void): () => void {
  const store = useEditorStore();
  async function run() {
    await store.getState().checker.settled();
    if (store.getState().issues.length > 0) store.setState({ heldRun: proceed });
    else proceed();
  }
  useCommands([{ id: 'run', label: 'Run the draft', icon: Play, keys: ['Mod+Enter'], scope: 'anywhere', run }]);
  return run;
}

export function PreRunCheck() {
  const store = useEditorStore();
  const heldRun = useEditor((state) => state.heldRun);
  const issues = useEditor((state) => state.issues);
  if (!heldRun) return null;
  const isBlocked = issues.some(isBlocking);
  const close = () => store.setState({ heldRun: undefined });
  return (
    <Dialog
      title={isBlocked ? 'This workflow cannot run yet' : 'Before you run'}
      description={isBlocked ? 'Choose a problem to go to it.' : 'It can run, but these may not be what you meant.'}
      onClose={close}
    >
      <Problems issues={issues} onGo={close} />
      <DialogActions>
        <Button onClick={close}>Back to editing</Button>
        {!isBlocked && (
          <Button
            tone="primary"
            icon={Play}
            onClick={() => {
              close();
              heldRun();
            }}
          >
            Run anyway
          </Button>
        )}
      </DialogActions>
    </Dialog>
  );
}
