import { field } from '../_sdk/index.ts';

/** Suggestions, the default first. Any of fal's models can be typed in. */
export const MODELS = {
  image: [
    'fal-ai/flux/schnell',
    'fal-ai/flux/dev',
    'fal-ai/flux-pro/v1.1',
    'fal-ai/flux-pro/v1.1-ultra',
    'fal-ai/flux-lora',
    'fal-ai/stable-diffusion-v3-medium',
    'fal-ai/recraft/v3/text-to-image',
  ],
  video: [
    'fal-ai/minimax/video-01',
    'fal-ai/minimax/video-01/image-to-video',
    'fal-ai/kling-video/v1/standard/text-to-video',
    'fal-ai/kling-video/v1.5/pro/text-to-video',
    'fal-ai/luma-dream-machine/ray-2',
  ],
  upscale: ['fal-ai/creative-upscaler', 'fal-ai/clarity-upscaler', 'fal-ai/esrgan'],
  restyle: ['fal-ai/flux/dev/image-to-image', 'fal-ai/flux-lora/image-to-image'],
} as const;

export const modelField = (models: readonly [string, ...string[]]) =>
  field.remoteSelect('Model').trim().min(1).default(models[0]);

export const modelOptions = (models: readonly string[]) => ({
  model: async () => models.map((model) => ({ value: model, label: model })),
});

export const prompt = field.multiline('Prompt', { example: 'A lighthouse at dusk' }).min(1);
export const imageUrl = field.text('Image URL', { example: 'https://example.com/photo.jpg' }).trim();
export const extra = field
  .keyValue('Other inputs', { description: "Sent to the model as they are, under fal's own names", group: 'More' })
  .optional();
