import clsx from 'clsx';
import {
  Ban,
  CircleCheck,
  CircleDashed,
  CirclePause,
  CircleX,
  Clock,
  LoaderCircle,
  type LucideIcon,
} from 'lucide-react';
import type { RunStatus, StepStatus } from '../../worker/workflow/run.ts';

const LOOKS: Record<RunStatus | StepStatus, [LucideIcon, string]> = {
  queued: [Clock, 'text-muted'],
  running: [LoaderCircle, 'animate-spin text-busy'],
  waiting: [Clock, 'text-warn'],
  paused: [CirclePause, 'text-warn'],
  succeeded: [CircleCheck, 'text-good'],
  failed: [CircleX, 'text-bad'],
  skipped: [CircleDashed, 'text-muted'],
  cancelled: [Ban, 'text-muted'],
};

export function StatusIcon({ status }: { status: RunStatus | StepStatus }) {
  const [Icon, look] = LOOKS[status];
  return <Icon role="img" aria-label={status} className={clsx('size-4 shrink-0', look)} />;
}
