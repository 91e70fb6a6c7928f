import clsx from 'clsx';
import { ChevronRight } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';

interface DisclosureProps {
  title: string;
  /** Shown beside the title while it is closed. */
  summary?: string;
  /** It opens whenever this turns true, and can still be closed. */
  opensWhen?: boolean;
  /** Small, and without a line above it. */
  isBare?: boolean;
  children: ReactNode;
}

/** A section that folds. Its content is not rendered while it is closed. */
export function Disclosure({ title, summary, opensWhen = false, isBare, children }: DisclosureProps) {
  const [isOpen, setOpen] = useState(opensWhen);
  useEffect(() => {
    if (opensWhen) setOpen(true);
  }, [opensWhen]);
  return (
    <div className={clsx('grid grid-cols-1 gap-3', isBare ? '*:first:text-xs *:first:text-muted' : 'border-t pt-3')}>
      <button
        type="button"
        aria-expanded={isOpen}
        onClick={() => setOpen(!isOpen)}
        className="flex cursor-pointer items-center gap-1.5 rounded text-left font-medium"
      >
        <ChevronRight aria-hidden className={clsx('size-4 shrink-0 text-muted transition', isOpen && 'rotate-90')} />
        <span className="shrink-0">{title}</span>
        {!isOpen && <span className="ml-auto truncate pl-2 text-xs font-normal text-muted">{summary}</span>}
      </button>
      {isOpen && children}
    </div>
  );
}
