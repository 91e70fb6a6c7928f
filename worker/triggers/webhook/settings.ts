import type { z } from 'zod';
import type { WebhookScheme } from '../../../plugins/_sdk/index.ts';
import { webhookSchemes } from '../../engine/registry/webhook-schemes.ts';
import { PLAIN_AUTH, webhookTrigger } from '../../workflow/builtins/triggers.ts';
import type { WorkflowNode } from '../../workflow/document.ts';
import { type Issue, schemaIssues } from '../../workflow/issues.ts';
import { configOf } from '../target.ts';

export interface WebhookSettings extends z.output<typeof webhookTrigger.input> {
  /** Unset for `api-key` and `none`. */
  scheme?: WebhookScheme;
  schemeSettings: Record<string, unknown>;
}

/** What a scheme needs and the node lacks. The document's own validation does not know the schemes. */
export function checkScheme(node: WorkflowNode, auth: string): Issue[] {
  const scheme = webhookSchemes.get(auth);
  const error = scheme?.settings?.safeParse(configOf(node)).error;
  const issues = error ? schemaIssues(error, node.config) : [];
  if (scheme?.needsSecret && !node.connection) {
    issues.push({
      field: 'connection',
      message: `"${scheme.label}" needs a connection of type webhook-secret. Choose one`,
    });
  }
  return issues;
}

/** A webhook's settings, or what is wrong with them: it may be a draft, or its plugin may have been removed. */
export function readSettings(node: WorkflowNode): WebhookSettings | Issue[] {
  const config = configOf(node);
  const { data, error } = webhookTrigger.input.safeParse(config);
  if (error) return schemaIssues(error, config);
  const scheme = webhookSchemes.get(data.auth);
  if (!scheme && !Object.hasOwn(PLAIN_AUTH, data.auth)) {
    return [{ field: 'auth', message: `No installed plugin has the authentication "${data.auth}"` }];
  }
  const issues = checkScheme(node, data.auth);
  return issues.length > 0 ? issues : { ...data, scheme, schemeSettings: scheme?.settings?.parse(config) ?? {} };
}
