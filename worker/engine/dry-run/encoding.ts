import { z } from 'zod';
import { ActionError, Interpolated } from '../../../plugins/_sdk/index.ts';
import type { WorkflowNode } from '../../workflow/document.ts';
import { actions } from '../registry/catalogue.ts';
import { previewReplyBody } from '../steps/flow/respond.ts';

function encode({ type, config }: WorkflowNode, field: string, parts: Interpolated): unknown {
  if (type === 'flow/respond' && field === 'body') return previewReplyBody(parts, config);
  const action = actions.get(type);
  const own = action?.previews && Object.hasOwn(action.previews, field) ? action.previews[field] : undefined;
  if (own) return own(parts, config);
  // Fields such as a URL encode their values while they are parsed.
  const shape: Record<string, z.ZodType> = action?.input instanceof z.ZodObject ? action.input.shape : {};
  return Object.hasOwn(shape, field) ? shape[field]?.safeParse(parts).data : undefined;
}

/** The text that a field sends, by the same code that encodes it in a run, or why the field refuses its values. */
export function encodeField(node: WorkflowNode, field: string, strings: string[], values: unknown[]) {
  try {
    const sent = encode(node, field, new Interpolated(strings, values));
    return typeof sent === 'string' ? { sent } : {};
  } catch (error) {
    if (error instanceof ActionError) return { error: error.message };
    throw error;
  }
}
