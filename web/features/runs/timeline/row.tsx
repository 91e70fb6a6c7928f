import clsx from 'clsx';
import { ChevronRight } from 'lucide-react';
import { type ReactNode, useEffect, useRef } from 'react';
import type { StepStatus } from '../../../../worker/workflow/run.ts';
import { Elapsed, useNow } from '../../../ui/relative-time.tsx';
import { StatusIcon } from '../../../ui/status.tsx';
import { useLive } from '../live/live-run.ts';

interface Span {
  status: StepStatus;
  from: string;
  to: string | null;
}

const BAR_COLOURS: Partial<Record<StepStatus, string>> = {
  running: 'bg-busy',
  waiting: 'bg-warn',
  succeeded: 'bg-good/70',
  failed: 'bg-bad',
};

/** Where in the whole run this took place. */
function Bar({ status, from, to }: Span) {
  const runStart = Date.parse(useLive((live) => live.run?.createdAt) ?? from);
  const runEnd = useLive((live) => live.run?.endedAt);
  useNow(runEnd ? undefined : 1000);
  const timeOf = (time: string | null | undefined) => (time ? Date.parse(time) : Date.now());
  const share = (time: number) => Math.min((100 * (time - runStart)) / Math.max(timeOf(runEnd) - runStart, 1), 100);
  const left = Math.min(share(timeOf(from)), 94);
  return (
    <span aria-hidden className="relative h-1.5 w-14 shrink-0 overflow-hidden rounded-full bg-line/70 @max-2xs:hidden">
      <span
        style={{ left: `${left}%`, width: `${Math.max(share(timeOf(to)) - left, 6)}%` }}
        className={clsx('absolute inset-y-0 rounded-full', BAR_COLOURS[status] ?? 'bg-line-strong')}
      />
    </span>
  );
}

interface RowProps extends Span {
  title: string;
  note?: ReactNode;
  isOpen: boolean;
  onToggle(): void;
  children: ReactNode;
}

/** A step or a pass in the timeline. Its content is rendered only while it is open. */
export function Row({ title, note, isOpen, onToggle, children, ...span }: RowProps) {
  const button = useRef<HTMLButtonElement>(null);
  useEffect(() => {
    if (isOpen) button.current?.scrollIntoView({ block: 'nearest' });
  }, [isOpen]);
  const isSkipped = span.status === 'skipped';
  return (
    <li className="@container">
      <button
        ref={button}
        type="button"
        aria-expanded={isOpen}
        onClick={onToggle}
        className="flex min-h-9 w-full cursor-pointer scroll-mb-32 items-center gap-2 px-3 py-1.5 text-left -outline-offset-2 hover:bg-subtle"
      >
        <ChevronRight aria-hidden className={clsx('-mr-0.5 size-3.5 shrink-0 text-muted', isOpen && 'rotate-90')} />
        <StatusIcon status={span.status} />
        <span className="min-w-0 flex-1">
          <span className={clsx('block truncate', isOpen && 'font-medium', isSkipped && 'text-muted')}>{title}</span>
          {note && <span className="block truncate text-xs text-muted">{note}</span>}
        </span>
        {!isSkipped && (
          <>
            <span className="text-xs text-muted">
              <Elapsed from={span.from} to={span.to} />
            </span>
            <Bar {...span} />
          </>
        )}
      </button>
      {isOpen && children}
    </li>
  );
}
