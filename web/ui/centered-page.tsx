import type { ReactNode } from 'react';

/** A page of one small card, for someone who is not inside a workspace yet. */
export function CenteredPage({ title, lead, children }: { title: string; lead?: ReactNode; children?: ReactNode }) {
  return (
    <main className="grid min-h-dvh grid-cols-1 place-items-center p-4">
      <div className="grid w-full max-w-sm grid-cols-1 gap-4 rounded-xl border bg-surface p-6 shadow-card">
        <img src="/icon.svg" alt="" className="size-9" />
        <div className="grid gap-1 wrap-anywhere">
          <h1 className="text-lg font-semibold">{title}</h1>
          {lead && <p className="text-muted">{lead}</p>}
        </div>
        {children}
      </div>
    </main>
  );
}
