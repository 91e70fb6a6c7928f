import { Play } from 'lucide-react';
import { useState } from 'react';
import { Button } from '../../ui/button.tsx';
import { onDemand } from '../../ui/on-demand.tsx';
import { useRunCommand } from './pre-run-check.tsx';

const RunDialog = onDemand(async () => (await import('../../features/runs/run-dialog.tsx')).RunDialog);

export function RunButton() {
  const [isOpen, setOpen] = useState(false);
  const checkThenOpen = useRunCommand(() => setOpen(true));
  return (
    <>
      <Button icon={Play} onClick={checkThenOpen}>
        Run
      </Button>
      {isOpen && <RunDialog onClose={() => setOpen(false)} />}
    </>
  );
}
