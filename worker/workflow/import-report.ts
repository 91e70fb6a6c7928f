import { z } from 'zod';
import type { WorkflowNode } from './document.ts';
import type { Issue } from './issues.ts';

const findings = z.array(z.object({ node: z.string().optional(), message: z.string() }));

export const importReportSchema = z
  .object({
    /** The tool that the workflow came from. */
    source: z.string(),
    /** Changed, and does what it did. */
    converted: findings,
    /** Runs, but a person should check it. */
    attention: findings,
    /** Left to fill in: connections to make, and required fields that the original left empty. */
    setup: findings,
    /** Stops a run and a publish. */
    blocked: findings,
  })
  .meta({ id: 'ImportReport' });

export type ImportReport = z.infer<typeof importReportSchema>;
export type FindingKind = Exclude<keyof ImportReport, 'source'>;

/** Stands for a node that could not be imported. Its config has the `reason`, and the `original` settings. */
export const PLACEHOLDER_TYPE = 'import/placeholder';

export function describePlaceholder({ id, config }: WorkflowNode): Issue {
  const reason = typeof config.reason === 'string' ? config.reason : 'This step could not be imported';
  return { node: id, field: 'type', message: `${reason}. Replace this placeholder, or delete it` };
}
