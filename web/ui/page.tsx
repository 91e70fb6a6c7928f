import { type ReactNode, useEffect } from 'react';

export function usePageTitle(title: string): void {
  useEffect(() => {
    document.title = `${title} · Runnel`;
    return () => {
      document.title = 'Runnel';
    };
  }, [title]);
}

interface PageHeaderProps {
  title: string;
  description?: string;
  /** The page's main controls. */
  children?: ReactNode;
}

/** The top of a page in the shell. It also names the browser's tab. */
export function PageHeader({ title, description, children }: PageHeaderProps) {
  usePageTitle(title);
  return (
    <div className="flex flex-wrap items-center justify-between gap-3">
      <div className="min-w-0">
        <h1 className="text-xl font-semibold tracking-tight">{title}</h1>
        {description && <p className="text-muted">{description}</p>}
      </div>
      {children && <div className="flex flex-wrap items-center gap-2">{children}</div>}
    </div>
  );
}

/** The look of a box on a page. */
export const CARD = 'rounded-xl border bg-surface shadow-card';
