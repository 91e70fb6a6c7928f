import clsx from 'clsx';
import { X } from 'lucide-react';
import { Dialog as Primitive } from 'radix-ui';
import { type ReactNode, useState } from 'react';
import { IconButton } from './button.tsx';

const WIDTHS = { narrow: 'sm:w-104', normal: 'sm:w-136', wide: 'sm:w-192', full: 'sm:w-288' };

interface DialogProps {
  title: string;
  description?: string;
  size?: keyof typeof WIDTHS;
  /** The content fills the dialog to its edges, and only screen readers get the title. */
  isBare?: boolean;
  onClose(): void;
  children: ReactNode;
}

/** Open for as long as it is rendered. On a phone it is a drawer at the bottom. */
export function Dialog({ title, description, size = 'normal', isBare, onClose, children }: DialogProps) {
  const [opener] = useState(() => document.activeElement);

  function returnFocus(event: Event) {
    event.preventDefault();
    // What was done in the dialog may have put the focus somewhere better.
    if (document.activeElement === document.body && opener instanceof HTMLElement) opener.focus();
  }

  return (
    <Primitive.Root open onOpenChange={(isOpen) => isOpen || onClose()}>
      <Primitive.Portal>
        <Primitive.Overlay className="fixed inset-0 z-50 bg-black/35 dark:bg-black/55" />
        <Primitive.Content
          {...(!description && { 'aria-describedby': undefined })}
          onCloseAutoFocus={returnFocus}
          className={clsx(
            'floating fixed z-50 grid animate-appear grid-cols-1 overflow-y-auto outline-none',
            'max-sm:inset-x-0 max-sm:bottom-0 max-sm:max-h-[88dvh] max-sm:rounded-b-none',
            'sm:top-[10vh] sm:left-1/2 sm:max-h-[80vh] sm:max-w-[calc(100vw-2rem)] sm:-translate-x-1/2',
            !isBare && 'gap-4 p-5',
            WIDTHS[size],
          )}
        >
          <div className={isBare ? 'sr-only' : 'grid gap-1 pr-8'}>
            <Primitive.Title className="text-base font-semibold wrap-anywhere">{title}</Primitive.Title>
            {description && <Primitive.Description className="text-muted">{description}</Primitive.Description>}
          </div>
          {children}
          <IconButton
            label="Close"
            icon={X}
            onClick={onClose}
            className={clsx('absolute', isBare ? 'top-2 right-2' : 'top-4 right-4')}
          />
        </Primitive.Content>
      </Primitive.Portal>
    </Primitive.Root>
  );
}

/** The buttons at the foot of a dialog, the main one last. */
export const DialogActions = ({ children }: { children: ReactNode }) => (
  <div className="flex flex-wrap justify-end gap-2">{children}</div>
);
