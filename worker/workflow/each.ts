import { z } from 'zod';
import type { WorkflowNode } from './document.ts';
import { limits } from './limits.ts';
import { type FieldSchema, toFieldSchema } from './node-type.ts';

/** Whether a node of this type may have `each`: any action, and a call to another workflow. */
export const allowsEach = ({ type }: Pick<WorkflowNode, 'type'>) =>
  type === 'flow/run-workflow' || !/^(flow|trigger|import)\/|^ai\/agent$/.test(type);

export const flattenField = z
  .boolean()
  .optional()
  .meta({ title: 'Flatten', description: 'Joins the collected lists into one', templates: 'none' });

/** What a step's `each` holds once its templates are resolved. */
export const eachInput = z.object({
  items: z.array(z.unknown()).meta({ title: 'Items', examples: ['{{ trigger.items }}'] }),
  concurrency: z.int().min(1).max(limits.loopConcurrency).default(1).meta({ title: 'Items at a time' }),
  collect: z.unknown().optional().meta({
    title: 'Collect',
    description: "What to keep of each item's output. Without it, all is kept",
    templates: 'pass',
  }),
  flatten: flattenField,
});

export const EACH_FIELDS: FieldSchema = toFieldSchema(eachInput, 'input');

/** What `steps.<id>` holds for a node whose type gives `output`. */
export function outputSchemaOf({ each }: WorkflowNode, output: FieldSchema | undefined): FieldSchema | undefined {
  if (!each) return output;
  const items = each.collect === undefined && !each.flatten ? output : undefined;
  return { type: 'object', properties: { results: { type: 'array', items: items ?? {} } }, required: ['results'] };
}

/** Joins the lists that passes collected. Nothing counts as an empty list, and any other value as one item. */
export const flattenResults = (results: unknown[]): unknown[] => results.flatMap((result) => result ?? []);
