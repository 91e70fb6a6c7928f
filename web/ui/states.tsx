import { CircleAlert, LoaderCircle, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button } from './button.tsx';

export function Loading() {
  return (
    <div role="status" aria-label="Loading" className="grid min-h-32 flex-1 place-items-center text-muted">
      <LoaderCircle aria-hidden className="size-5 animate-spin" />
    </div>
  );
}

export function Notice({ title, icon: Icon, children }: { title: string; icon?: LucideIcon; children?: ReactNode }) {
  return (
    <div className="grid min-h-32 flex-1 place-content-center justify-items-center gap-2 p-6 text-center text-muted">
      {Icon && <Icon aria-hidden className="mb-1 size-10 rounded-xl bg-subtle p-2.5" />}
      <p className="font-medium text-ink">{title}</p>
      {children}
    </div>
  );
}

export function LoadFailed({ error, retry }: { error: Error; retry(): unknown }) {
  return (
    <Notice title={error.message} icon={CircleAlert}>
      <Button onClick={() => retry()}>Try again</Button>
    </Notice>
  );
}
