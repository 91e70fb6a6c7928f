import { connectionsWith, modelChoices, REASONING_LEVELS } from '../_models/index.ts';
import { field, fileSchema, z } from '../_sdk/index.ts';

export const modelField = field.remoteSelect('Model').trim().min(1);

export const instructionsField = field.multiline('Instructions', { description: 'The system prompt' }).optional();

export const filesField = z
  .union([fileSchema, z.array(fileSchema)])
  .transform((files) => [files].flat())
  .optional()
  .meta({ title: 'Files', description: 'One or a list: images, PDFs or text, up to 20 MB in all', widget: 'file' });

export const tuningFields = {
  temperature: field.number('Temperature', { group: 'More' }).min(0).max(2).optional(),
  maxTokens: field.number('Most tokens', { group: 'More' }).int().min(1).optional(),
  reasoning: field
    .select('Reasoning', REASONING_LEVELS, { group: 'More', description: "By default the model's own" })
    .optional(),
};

/** What the actions that ask a language model have in common. */
export const languageAction = {
  connection: connectionsWith('language'),
  needsConnection: true,
  timeoutMs: 5 * 60_000,
  options: { model: modelChoices('language') },
};
