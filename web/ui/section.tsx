import clsx from 'clsx';
import type { ReactNode } from 'react';
import { CARD } from './page.tsx';

interface SectionProps {
  title: string;
  lead?: string;
  action?: ReactNode;
  /** For a form, whose fields should not span the page. */
  isNarrow?: boolean;
  children?: ReactNode;
}

export function Section({ title, lead, action, isNarrow, children }: SectionProps) {
  return (
    <section className="grid grid-cols-1 gap-3">
      <div className="flex items-start justify-between gap-3">
        <div className="grid gap-0.5">
          <h2 className="text-base font-semibold">{title}</h2>
          {lead && <p className="text-muted">{lead}</p>}
        </div>
        {action}
      </div>
      {children && <div className={clsx('grid grid-cols-1 gap-3', isNarrow && 'max-w-sm')}>{children}</div>}
    </section>
  );
}

export const Rows = ({ label, children }: { label: string; children: ReactNode }) => (
  <ul aria-label={label} className={clsx(CARD, 'divide-y')}>
    {children}
  </ul>
);

export function Row({ title, detail, children }: { title: ReactNode; detail?: ReactNode; children?: ReactNode }) {
  return (
    <li className="flex min-h-14 flex-wrap items-center gap-x-3 gap-y-1.5 px-4 py-2.5">
      <div className="min-w-0 flex-1 basis-36 wrap-anywhere">
        <p className="font-medium">{title}</p>
        {detail && <p className="text-xs text-muted">{detail}</p>}
      </div>
      <div className="flex items-center gap-2">{children}</div>
    </li>
  );
}
