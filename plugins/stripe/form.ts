import { ActionError, field, withoutBlanks } from '../_sdk/index.ts';

export const metadataField = field.keyValue('Metadata', { group: 'More' }).optional();

/** Fields as Stripe's forms take them, with each key of the metadata as `metadata[key]`. */
export function toForm(fields: Record<string, unknown>, metadata: Record<string, unknown> = {}) {
  const entries = Object.entries(metadata).map(([key, value]) => {
    if (/[[\]]/.test(key)) throw new ActionError(`The metadata key ${JSON.stringify(key)} cannot hold square brackets`);
    // A list would otherwise repeat its key, and Stripe would keep only the last item.
    return [`metadata[${key}]`, Array.isArray(value) ? JSON.stringify(value) : value] as const;
  });
  return withoutBlanks({ ...fields, ...Object.fromEntries(entries) });
}
