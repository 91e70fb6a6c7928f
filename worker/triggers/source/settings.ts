import { ActionError, type Trigger } from '../../../plugins/_sdk/index.ts';
import { stableJson } from '../../../plugins/_sdk/polling.ts';
import { defaultEvery, serviceTriggers } from '../../engine/registry/service-triggers.ts';
import { derivedId } from '../../store/ids.ts';
import type { WorkflowNode } from '../../workflow/document.ts';
import { parseDuration } from '../../workflow/duration.ts';
import { describeSchemaIssue, type Issue, summarizeIssues } from '../../workflow/issues.ts';
import { formatPath, type JsonObject } from '../../workflow/json.ts';
import { limits } from '../../workflow/limits.ts';
import { findTemplates } from '../../workflow/template/find.ts';
import { configOf } from '../target.ts';

/** What a source needs of a trigger's node. */
export type SourceNode = Pick<WorkflowNode, 'id' | 'type' | 'config' | 'connection'>;

export function triggerOf({ type }: SourceNode): Trigger {
  const trigger = serviceTriggers.get(type);
  if (!trigger) throw new ActionError(`The node type "${type}" is no longer installed`);
  return trigger;
}

function parseInput(node: SourceNode): { input: JsonObject } | { issues: Issue[] } {
  const config = configOf(node) as JsonObject;
  const { every: _, ...own } = config;
  const parsed = triggerOf(node).input.safeParse(own);
  if (parsed.success) return { input: parsed.data };
  const toIssue = (issue: (typeof parsed.error.issues)[number]) => ({
    node: node.id,
    field: formatPath(issue.path),
    message: describeSchemaIssue(issue, config),
  });
  return { issues: parsed.error.issues.map(toIssue) };
}

export function inputOf(node: SourceNode): JsonObject {
  const parsed = parseInput(node);
  if ('input' in parsed) return parsed.input;
  throw new ActionError(`The trigger's settings are not valid: ${summarizeIssues(parsed.issues)}`);
}

export const intervalOf = (node: SourceNode) =>
  parseDuration(String(node.config.every ?? defaultEvery(triggerOf(node)))) ?? limits.longestBackoffMs;

/**
 * Names the object that listens for a node, or gives undefined for a node of another kind.
 * Other settings name another object, which starts afresh: a cursor into one list means nothing in another.
 */
export function sourceOf(owner: { workspaceId: string; workflowId: string }, node: WorkflowNode): string | undefined {
  const trigger = serviceTriggers.get(node.type);
  if (!trigger || node.disabled) return undefined;
  const { every: _, ...config } = node.config;
  const listener = trigger.shared ? [] : [owner.workflowId, node.id, stableJson(config)];
  return derivedId('source', owner.workspaceId, node.type, node.connection ?? '', ...listener);
}

/** The checks that need the plugin's own schema, which the editor does not have. */
export function* checkSource(node: WorkflowNode): Generator<Issue> {
  if (!serviceTriggers.has(node.type) || node.disabled) return;
  const parsed = parseInput(node);
  if ('issues' in parsed) yield* parsed.issues;
  if (intervalOf(node) < limits.shortestPollMs)
    yield { node: node.id, field: 'every', message: `Polls must be at least ${limits.shortestPollMs / 1000}s apart` };
  for (const { path } of findTemplates(node.config)) {
    const message = "A trigger's settings are not templates, so these braces are taken as they are";
    yield { node: node.id, field: formatPath(path), severity: 'warning', message };
  }
}
