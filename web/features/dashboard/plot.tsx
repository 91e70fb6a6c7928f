import clsx from 'clsx';
import { type PointerEvent, useState } from 'react';
import type { Bucket } from '../../../worker/shapes/dashboard.ts';
import { CARD } from '../../ui/page.tsx';
import { DAY } from '../../ui/relative-time.tsx';
import { Bars, peakOf, type Series } from './bars.tsx';
import { type Figures, totalOf } from './figures.ts';

const hourFormat = new Intl.DateTimeFormat(undefined, { weekday: 'short', hour: 'numeric', minute: '2-digit' });
const dayFormat = new Intl.DateTimeFormat(undefined, { month: 'short', day: 'numeric', timeZone: 'UTC' });

export interface PlotKind {
  title: string;
  series: Series[];
  formatPeak(value: number): string;
  headline(figures: Figures): string;
  detail(figures: Figures): string;
}

interface PlotProps extends PlotKind {
  buckets: Bucket[];
  spanMs: number;
}

/** Its figures are the whole range's, or those of the bar that the pointer or the arrow keys are on. */
export function Plot({ title, series, formatPeak, headline, detail, buckets, spanMs }: PlotProps) {
  const [active, setActive] = useState<number>();
  const last = buckets.length - 1;
  const bucket = buckets[active ?? -1];
  const figures = bucket ?? totalOf(buckets);
  const peak = peakOf(buckets, series);
  const timeOf = (of?: Bucket) => of && (spanMs < DAY ? hourFormat : dayFormat).format(new Date(of.start));

  function point({ clientX, currentTarget }: PointerEvent) {
    const { left, width } = currentTarget.getBoundingClientRect();
    setActive(Math.max(Math.min(Math.floor(((clientX - left) / width) * buckets.length), last), 0));
  }

  return (
    <section aria-label={title} className={clsx(CARD, 'min-w-0 p-4')}>
      <div className="flex justify-between text-xs text-muted">
        <h2 className="font-medium">{title}</h2>
        {timeOf(bucket)}
      </div>
      <p className="text-2xl font-semibold tracking-tight tabular-nums">{headline(figures)}</p>
      <p className="truncate text-xs text-muted">{detail(figures)}</p>
      <p className="mt-2 h-4 border-b border-dashed text-right text-[11px] leading-3.5 text-muted">
        {peak > 0 && formatPeak(peak)}
      </p>
      <div
        onPointerMove={point}
        onPointerDown={point}
        onPointerLeave={({ pointerType }) => pointerType === 'mouse' && setActive(undefined)}
        className="relative outline-offset-2 outline-accent has-focus-visible:outline-2"
      >
        <Bars buckets={buckets} series={series} active={active} className="h-24 w-full" />
        <input
          type="range"
          aria-label={`${title} over time`}
          aria-valuetext={`${timeOf(bucket) ?? 'In all'}: ${headline(figures)}, ${detail(figures)}`}
          max={last}
          value={active ?? last}
          onChange={({ target }) => setActive(target.valueAsNumber)}
          onFocus={() => setActive(last)}
          onBlur={() => setActive(undefined)}
          className="sr-only"
        />
      </div>
      <div className="mt-1 flex justify-between text-[11px] text-muted">
        <span>{timeOf(buckets[0])}</span>
        <span>{spanMs < DAY ? 'Now' : 'Today (UTC)'}</span>
      </div>
    </section>
  );
}
