import type { WebhookScheme } from '../../../plugins/_sdk/index.ts';
import { plugins } from '../../../plugins/index.ts';
import { PLAIN_AUTH, webhookTrigger } from '../../workflow/builtins/triggers.ts';
import { type FieldSchema, type NodeType, toFieldSchema } from '../../workflow/node-type.ts';

export const webhookSchemes: ReadonlyMap<string, WebhookScheme> = new Map(
  plugins.flatMap((plugin) => plugin.webhookSchemes ?? []).map((scheme) => [scheme.name, scheme]),
);

/** The schemes' own settings, each shown only while a scheme that has it is chosen. */
function schemeFields(): Record<string, FieldSchema> {
  const fields: Record<string, FieldSchema> = {};
  for (const { name, settings } of webhookSchemes.values()) {
    for (const [key, field] of Object.entries((settings && toFieldSchema(settings, 'input').properties) ?? {})) {
      fields[key] = { ...field, templates: 'none', showWhen: { auth: [...(fields[key]?.showWhen?.auth ?? []), name] } };
    }
  }
  return fields;
}

/** Adds what plugins bring to the webhook trigger, which the document format cannot know. Other types pass unchanged. */
export function withWebhookSchemes(nodeType: NodeType): NodeType {
  if (nodeType.type !== webhookTrigger.type) return nodeType;
  const { auth, ...others } = nodeType.input.properties ?? {};
  const schemes = [...webhookSchemes.values()];
  const labels = { ...PLAIN_AUTH, ...Object.fromEntries(schemes.map(({ name, label }) => [name, label])) };
  const needsSecret = schemes.filter((scheme) => scheme.needsSecret).map(({ name }) => name);
  const properties = {
    auth: { ...auth, enum: Object.keys(labels), labels, needsSecret },
    ...schemeFields(),
    ...others,
  };
  return { ...nodeType, input: { ...nodeType.input, properties } };
}
