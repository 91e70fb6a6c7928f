import { X } from 'lucide-react';
import { Dialog as Primitive } from 'radix-ui';
import type { ReactNode } from 'react';
import { IconButton } from './button.tsx';

/** Open for as long as it is rendered. */
export function Dialog({ title, onClose, children }: { title: string; onClose(): void; children: ReactNode }) {
  return (
    <Primitive.Root open onOpenChange={(isOpen) => isOpen || onClose()}>
      <Primitive.Portal>
        <Primitive.Overlay className="fixed inset-0 z-40 bg-black/40" />
        <Primitive.Content
          aria-describedby={undefined}
          className="fixed top-[12vh] left-1/2 z-50 grid max-h-[76vh] w-[min(34rem,calc(100vw-2rem))] -translate-x-1/2 gap-3 overflow-y-auto rounded-xl border bg-surface p-4 shadow-xl"
        >
          <Primitive.Title className="pr-8 text-base font-semibold">{title}</Primitive.Title>
          {children}
          <IconButton label="Close" icon={X} onClick={onClose} className="absolute top-3 right-3" />
        </Primitive.Content>
      </Primitive.Portal>
    </Primitive.Root>
  );
}
