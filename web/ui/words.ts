import type { RunSummary } from '../../worker/workflow/run.ts';

export const formatCount = (count: number) => count.toLocaleString('en');

export const countOf = (count: number, one: string, many = `${one}s`) =>
  `${formatCount(count)} ${count === 1 ? one : many}`;

export const capitalized = (word: string) => word.charAt(0).toUpperCase() + word.slice(1);

/** Enough of an id to tell the runs on a screen apart. */
export const shortId = (id: string) => `#${id.slice(0, 6)}`;

export const isStepTest = ({ trigger }: RunSummary) => trigger === 'step';

const versionOf = ({ version }: RunSummary) => (version === null ? 'Draft' : `Version ${version}`);

/** What ran, and what started it. */
export const originOf = (run: RunSummary) =>
  isStepTest(run)
    ? 'Test of one step'
    : `${versionOf(run)} · ${capitalized(run.trigger.split('/')[1]?.replaceAll('-', ' ') ?? '')}`;
