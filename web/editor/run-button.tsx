import { Play } from 'lucide-react';
import { useState } from 'react';
import { RunDialog } from '../runs/run-dialog.tsx';
import { Button } from '../ui/button.tsx';
import { useRunCommand } from './pre-run-check.tsx';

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
