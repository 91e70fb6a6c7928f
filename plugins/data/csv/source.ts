import { charsetOf, type FileReference, field, fileSchema, z } from '../../_sdk/index.ts';

// The fields that Parse CSV and Split CSV share.

/** A file from Split CSV, which says how it is laid out, so that no part is read differently from the others. */
export const partSchema = fileSchema.extend({
  layout: z.object({ delimiter: z.string(), header: z.boolean(), linesBefore: z.number() }),
});

const format = { group: 'When it cannot be detected' };

export const sourceFields = {
  source: z
    .union([z.string(), partSchema.partial({ layout: true })], 'Give CSV text or a file')
    .meta({ title: 'Text or file', widget: 'multiline', examples: ['{{ trigger.body }}'] }),
  header: field.boolean('The first row names the columns').default(true),
  delimiter: field.text('Delimiter', { example: ';', ...format }).optional(),
  encoding: field.text('Encoding', { example: 'windows-1250', ...format }).optional(),
  headerLine: z
    .int()
    .min(1)
    .meta({ title: 'Line of the first row', ...format })
    .optional(),
};

export const detectedFields = {
  delimiter: z.string(),
  encoding: z.string().nullable(),
  skipped: z.array(z.string()).meta({ description: 'The lines around the table' }),
};

/** Senders call everything UTF-8, so that claim alone says nothing. */
export const claimedEncoding = (file: FileReference) => charsetOf(file.type)?.replace(/^utf-?8$/i, '') || undefined;
