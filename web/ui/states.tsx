import { LoaderCircle } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button } from './button.tsx';

export function Loading() {
  return (
    <div role="status" aria-label="Loading" className="grid min-h-32 flex-1 place-items-center text-muted">
      <LoaderCircle aria-hidden className="size-5 animate-spin" />
    </div>
  );
}

export function Notice({ title, children }: { title: string; children?: ReactNode }) {
  return (
    <div className="grid min-h-32 flex-1 place-content-center justify-items-center gap-2 p-6 text-center text-muted">
      <p className="font-medium text-ink">{title}</p>
      {children}
    </div>
  );
}

export function LoadFailed({ error, retry }: { error: Error; retry(): unknown }) {
  return (
    <Notice title={error.message}>
      <Button onClick={() => retry()}>Try again</Button>
    </Notice>
  );
}
