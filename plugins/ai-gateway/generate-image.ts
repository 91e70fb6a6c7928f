import { aiGateway, generateCompatibleImage, imageOutput, modelChoices, sizeField } from '../_models/index.ts';
import { defineAction, field, z } from '../_sdk/index.ts';

export const generateImage = defineAction({
  slug: 'generate-image',
  label: 'Generate image',
  description: 'Asks an image model for a picture, and keeps it as a file',
  connection: aiGateway,
  timeoutMs: 5 * 60_000,
  input: z.object({
    prompt: field.multiline('Prompt', { example: 'A lighthouse at dusk' }).min(1),
    model: field.remoteSelect('Model').trim().min(1).default('bfl/flux-2-pro'),
    size: sizeField,
  }),
  output: imageOutput,
  display: [{ as: 'image', path: 'image' }],
  options: { model: modelChoices('image') },
  run: generateCompatibleImage,
});
