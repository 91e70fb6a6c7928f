import type { ReactNode } from 'react';

export const Failure = ({ children }: { children: ReactNode }) => (
  <div className="grid justify-items-start gap-2 rounded-lg border border-bad/25 bg-bad/8 p-2.5 text-xs whitespace-pre-wrap wrap-anywhere">
    {children}
  </div>
);
