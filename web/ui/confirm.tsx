import type { ReactNode } from 'react';
import { Button } from './button.tsx';
import { Dialog, DialogActions } from './dialog.tsx';

interface ConfirmProps {
  title: string;
  /** The verb on the button. */
  action: string;
  tone?: 'danger' | 'primary';
  isPending?: boolean;
  onConfirm(): void;
  onClose(): void;
  /** What will happen. */
  children: ReactNode;
}

/** Asks before something that cannot be undone. Open for as long as it is rendered. */
export function Confirm({ title, action, tone = 'danger', isPending, onConfirm, onClose, children }: ConfirmProps) {
  return (
    <Dialog title={title} size="narrow" onClose={onClose}>
      <div className="text-muted">{children}</div>
      <DialogActions>
        <Button onClick={onClose}>Cancel</Button>
        <Button tone={tone} disabled={isPending} onClick={() => onConfirm()}>
          {action}
        </Button>
      </DialogActions>
    </Dialog>
  );
}
