import type { FindingKind } from '../../../worker/workflow/import-report.ts';
import type { BadgeTone } from '../../ui/badge.tsx';

/** The parts of an import's report, the most pressing first. */
export const SECTIONS: { kind: FindingKind; title: string; tone: BadgeTone }[] = [
  { kind: 'blocked', title: 'Blocked', tone: 'bad' },
  { kind: 'setup', title: 'To set up', tone: 'warn' },
  { kind: 'attention', title: 'Needs attention', tone: 'warn' },
  { kind: 'converted', title: 'Converted', tone: 'good' },
];
