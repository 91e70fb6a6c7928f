import { useEffect, useState } from 'react';
import { formatTime } from './time.ts';

const SECOND = 1000;
const MINUTE = 60 * SECOND;
const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

export function formatDuration(ms: number): string {
  if (ms < SECOND) return `${Math.max(Math.round(ms), 0)} ms`;
  if (ms < 2 * MINUTE) return `${(ms / SECOND).toFixed(1)} s`;
  if (ms < 2 * HOUR) return `${Math.round(ms / MINUTE)} min`;
  return ms < 2 * DAY ? `${(ms / HOUR).toFixed(1)} h` : `${Math.round(ms / DAY)} days`;
}

/** The time, read again at this interval. Without one it stands still. */
export function useNow(everyMs: number | undefined): number {
  const [now, setNow] = useState(Date.now);
  useEffect(() => {
    if (everyMs === undefined) return;
    const timer = setInterval(() => setNow(Date.now()), everyMs);
    return () => clearInterval(timer);
  }, [everyMs]);
  return now;
}

const relative = new Intl.RelativeTimeFormat('en', { style: 'short' });
const UNITS = [
  ['day', DAY],
  ['hour', HOUR],
  ['minute', MINUTE],
] as const;

function formatRelative(ms: number): string {
  const unit = UNITS.find(([, size]) => Math.abs(ms) >= size);
  if (unit) return relative.format(Math.round(ms / unit[1]), unit[0]);
  return ms > 5 * SECOND ? 'in under a minute' : 'just now';
}

export function RelativeTime({ time }: { time: string }) {
  useNow(20 * SECOND);
  return (
    <time dateTime={time} title={formatTime(time)} className="whitespace-nowrap">
      {formatRelative(Date.parse(time) - Date.now())}
    </time>
  );
}

/** How long something took. It counts up while there is no end. */
export function Elapsed({ from, to }: { from: string; to: string | null }) {
  const now = useNow(to ? undefined : SECOND);
  return (
    <span className="whitespace-nowrap tabular-nums">
      {formatDuration((to ? Date.parse(to) : now) - Date.parse(from))}
    </span>
  );
}
