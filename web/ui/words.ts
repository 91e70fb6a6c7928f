import type { RunSummary } from '../../worker/workflow/run.ts';

export const formatCount = (count: number) => count.toLocaleString('en');

export const countOf = (count: number, one: string, many = `${one}s`) =>
  `${formatCount(count)} ${count === 1 ? one : many}`;

export const capitalized = (word: string) => word.charAt(0).toUpperCase() + word.slice(1);

/** Enough of an id to tell the runs on a screen apart. */
export const shortId = (id: string) => `#${id.slice(0, 6)}`;

const TESTS: Record<string, string> = { step: 'Test of one step', partial: 'Test up to a step' };

/** Whether it ran only a part of the draft, to test a step. */
export const isStepTest = ({ trigger }: RunSummary) => Object.hasOwn(TESTS, trigger);

const versionOf = ({ version }: RunSummary) => (version === null ? 'Draft' : `Version ${version}`);

/** What ran, and what started it. */
export const originOf = (run: RunSummary) =>
  isStepTest(run)
    ? TESTS[run.trigger]
    : `${versionOf(run)} · ${capitalized(run.trigger.split('/')[1]?.replaceAll('-', ' ') ?? '')}`;
