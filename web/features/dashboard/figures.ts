import type { Bucket } from '../../../worker/shapes/dashboard.ts';

export type Figures = Omit<Bucket, 'start'>;

export const runsIn = ({ succeeded, failed, cancelled }: Figures) => succeeded + failed + cancelled;

export const averageMsOf = (figures: Figures) => figures.totalMs / Math.max(runsIn(figures), 1);

export function totalOf(buckets: Bucket[]): Figures {
  const sum = (figure: keyof Figures) => buckets.reduce((total, bucket) => total + bucket[figure], 0);
  return {
    succeeded: sum('succeeded'),
    failed: sum('failed'),
    cancelled: sum('cancelled'),
    totalMs: sum('totalMs'),
    longestMs: Math.max(0, ...buckets.map(({ longestMs }) => longestMs)),
  };
}
