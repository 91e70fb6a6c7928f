import { z } from 'zod';
import type { WorkflowNode } from './document.ts';
import type { Issue } from './issues.ts';

const finding = z.object({
  node: z.string().optional(),
  message: z.string(),
  /** Someone ticked it off in the stored checklist. */
  done: z.boolean().optional(),
});
const findings = z.array(finding);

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
export type Finding = z.infer<typeof finding>;

export const FINDING_KINDS = ['blocked', 'setup', 'attention', 'converted'] as const;
export type FindingKind = (typeof FINDING_KINDS)[number];

/** Stands for a node that could not be imported. Its config has the `reason`, and the `original` settings. */
export const PLACEHOLDER_TYPE = 'import/placeholder';

export function describePlaceholder({ id, config }: WorkflowNode): Issue {
  const reason = typeof config.reason === 'string' ? config.reason : 'This step could not be imported';
  return { node: id, field: 'type', message: `${reason}. Replace this placeholder, or delete it` };
}
