import { formatDuration } from '../../ui/relative-time.tsx';
import { formatCount } from '../../ui/words.ts';
import { FAILURES, OUTCOMES } from './bars.tsx';
import { averageMsOf, type Figures, runsIn } from './figures.ts';
import type { PlotKind } from './plot.tsx';

const percent = new Intl.NumberFormat('en', { style: 'percent', maximumSignificantDigits: 2 });

export const formatAverage = (figures: Figures) => (runsIn(figures) ? formatDuration(averageMsOf(figures)) : '–');

const unlessEmpty = (describe: (figures: Figures) => string) => (figures: Figures) =>
  runsIn(figures) ? describe(figures) : 'No run ended';

export const PLOTS: PlotKind[] = [
  {
    title: 'Runs',
    series: OUTCOMES,
    formatPeak: formatCount,
    headline: (figures) => formatCount(runsIn(figures)),
    detail: unlessEmpty(
      ({ succeeded, failed, cancelled }) =>
        `${formatCount(succeeded)} succeeded, ${formatCount(failed)} failed, ${formatCount(cancelled)} cancelled`,
    ),
  },
  {
    title: 'Failures',
    series: [FAILURES],
    formatPeak: formatCount,
    headline: ({ failed }) => formatCount(failed),
    detail: unlessEmpty((figures) => `${percent.format(figures.failed / runsIn(figures))} of runs`),
  },
  {
    title: 'Average duration',
    series: [{ fill: 'fill-busy/65', measure: averageMsOf }],
    formatPeak: formatDuration,
    headline: formatAverage,
    detail: unlessEmpty(({ longestMs }) => `The longest took ${formatDuration(longestMs)}`),
  },
];
