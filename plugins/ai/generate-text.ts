import { askModel, requireWhole, usageSchema, userMessage } from '../_models/index.ts';
import { defineAction, field, z } from '../_sdk/index.ts';
import { filesField, instructionsField, languageAction, modelField, tuningFields } from './fields.ts';

export const generateText = defineAction({
  ...languageAction,
  slug: 'generate-text',
  label: 'Ask a model',
  description: 'Asks a language model for text. It can be given images and PDFs',
  keywords: ['generate text', 'summarize', 'write', 'translate', 'prompt', 'vision'],
  input: z.object({
    model: modelField,
    prompt: field.multiline('Prompt', { example: 'Write a greeting for a new customer' }).min(1),
    instructions: instructionsField,
    files: filesField,
    ...tuningFields,
  }),
  output: z.object({ text: z.string(), model: z.string(), usage: usageSchema }),

  async run({ prompt, files, ...settings }, context) {
    const reply = await askModel(context, { ...settings, messages: [await userMessage(prompt, files, context.files)] });
    requireWhole(reply);
    return { text: reply.text, model: reply.model, usage: reply.usage };
  },
});
