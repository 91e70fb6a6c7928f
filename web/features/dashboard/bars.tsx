import clsx from 'clsx';
import type { Bucket } from '../../../worker/shapes/dashboard.ts';

/** One colour of a stacked bar. */
export interface Series {
  fill: string;
  measure(bucket: Bucket): number;
}

export const FAILURES: Series = { fill: 'fill-bad', measure: ({ failed }) => failed };
export const OUTCOMES: Series[] = [
  { fill: 'fill-accent/75', measure: ({ succeeded }) => succeeded },
  { fill: 'fill-line-strong', measure: ({ cancelled }) => cancelled },
  FAILURES,
];

const heightOf = (bucket: Bucket, series: Series[]) => series.reduce((sum, one) => sum + one.measure(bucket), 0);

export const peakOf = (buckets: Bucket[], series: Series[]) =>
  Math.max(0, ...buckets.map((bucket) => heightOf(bucket, series)));

interface BarsProps {
  buckets: Bucket[];
  series: Series[];
  /** The position of the bucket to set off. */
  active?: number;
  className: string;
}

/** Stacked bars that fill their box. They hold no text, so they can be stretched to any shape. */
export function Bars({ buckets, series, active, className }: BarsProps) {
  const scale = 100 / (peakOf(buckets, series) || 1);
  return (
    <svg
      aria-hidden
      viewBox={`0 0 ${buckets.length} 100`}
      preserveAspectRatio="none"
      className={clsx('border-b', className)}
    >
      {active !== undefined && <rect x={active} width={1} height={100} className="fill-subtle" />}
      {buckets.map((bucket, position) =>
        series.map((one, layer) => {
          // One failure among thousands must still show.
          const height = one.measure(bucket) && Math.max(one.measure(bucket) * scale, 2);
          const top = Math.max(100 - heightOf(bucket, series.slice(0, layer)) * scale - height, 0);
          return (
            height > 0 && (
              <rect
                key={bucket.start + one.fill}
                x={position + 0.15}
                width={0.7}
                y={top}
                height={height}
                className={one.fill}
              />
            )
          );
        }),
      )}
    </svg>
  );
}
