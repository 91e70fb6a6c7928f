import { z } from 'zod';
import { documentSchema } from '../workflow/document.ts';

const run = z.string().optional().meta({ description: 'The run or test whose data to use. Without one, the latest' });
const document = documentSchema.optional().meta({ description: 'In place of the stored draft' });

export const stepTestSchema = z.strictObject({
  run,
  input: z.unknown().optional().meta({ description: "What templates see as trigger, in place of the sample's" }),
  upTo: z.boolean().default(false).meta({ description: 'Also really run the steps that lead to it' }),
});

export const previewRequestSchema = z.strictObject({
  value: z.unknown(),
  node: z.string().optional().meta({ description: "Without one, the value is evaluated as the workflow's output" }),
  pass: z
    .boolean()
    .default(false)
    .meta({ description: 'For a loop, or a step with "each": evaluate it at the end of a pass, as "collect" is' }),
  items: z.unknown().optional().meta({ description: 'A list, or a template for one. Its first item is "item"' }),
  field: z.string().optional().meta({ description: 'The field of the node that the value is for. Gives "sent"' }),
  run,
  document,
});

export const previewSchema = z.object({
  value: z.unknown().optional(),
  sent: z.string().optional().meta({ description: 'The text as that field sends it, with its values encoded' }),
  error: z.string().optional(),
});

export const stepSampleRequestSchema = z.strictObject({ run, document });

export const stepSampleSchema = z.object({
  /** `computed` is worked out now from the draft, and `recorded` is what a run or a test gave. */
  origin: z.enum(['computed', 'recorded', 'none']),
  output: z.unknown().optional(),
  /** The step's settings have changed since it was recorded. */
  wasEdited: z.boolean().optional(),
  /** Why the step failed, or with the origin `none`, why there is no output. */
  error: z.string().optional(),
});

export type StepTest = z.infer<typeof stepTestSchema>;
export type PreviewRequest = z.infer<typeof previewRequestSchema>;
export type Preview = z.infer<typeof previewSchema>;
export type StepSampleRequest = z.infer<typeof stepSampleRequestSchema>;
export type StepSample = z.infer<typeof stepSampleSchema>;
