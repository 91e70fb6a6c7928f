import { defineAction, field, withoutBlanks, z } from '../_sdk/index.ts';
import { connection } from './connection.ts';
import { extra, imageUrl, MODELS, modelField, modelOptions, prompt } from './fields.ts';
import { givesImages, runImageJob } from './images.ts';
import { takesAspectRatio, videoModelForImage } from './models.ts';
import { runJob } from './queue.ts';

const ASPECT_RATIOS = {
  square: '1:1',
  square_hd: '1:1',
  portrait_4_3: '3:4',
  portrait_16_9: '9:16',
  landscape_4_3: '4:3',
  landscape_16_9: '16:9',
};

export const generateImage = defineAction({
  slug: 'generate-image',
  label: 'Generate image with fal',
  description: 'Makes images from a prompt',
  ...givesImages,
  input: z.object({
    prompt,
    model: modelField(MODELS.image),
    imageSize: field
      .select('Size', ['square', 'square_hd', 'portrait_4_3', 'portrait_16_9', 'landscape_4_3', 'landscape_16_9'])
      .default('landscape_16_9'),
    numImages: field.number('Number of images').int().min(1).max(4).default(1),
    extra,
  }),
  options: modelOptions(MODELS.image),

  run({ prompt, model, imageSize, numImages, extra }, context) {
    const size = takesAspectRatio(model) ? { aspect_ratio: ASPECT_RATIOS[imageSize] } : { image_size: imageSize };
    return runImageJob(context, model, { prompt, ...size, num_images: numImages, ...extra });
  },
});

export const generateVideo = defineAction({
  slug: 'generate-video',
  label: 'Generate video',
  description: 'Makes a video from a prompt, and from an image if there is one',
  connection,
  input: z.object({ prompt, model: modelField(MODELS.video), imageUrl: imageUrl.optional(), extra }),
  output: z.object({ videoUrl: z.string() }),
  display: [{ as: 'video', path: 'videoUrl' }],
  options: modelOptions(MODELS.video),

  run({ prompt, model, imageUrl, extra }, context) {
    const job = {
      model: imageUrl ? videoModelForImage(model) : model,
      json: { ...withoutBlanks({ prompt, image_url: imageUrl }), ...extra },
      result: z.object({ video: z.object({ url: z.string() }) }),
    };
    return runJob(context, job, ({ video }) => ({ videoUrl: video.url }));
  },
});

export const upscaleImage = defineAction({
  slug: 'upscale-image',
  label: 'Upscale image',
  description: 'Makes an image larger and sharper',
  ...givesImages,
  input: z.object({
    imageUrl: imageUrl.min(1),
    model: modelField(MODELS.upscale),
    scale: field.number('Scale').min(1).max(8).default(2),
    extra,
  }),
  options: modelOptions(MODELS.upscale),

  run({ imageUrl, model, scale, extra }, context) {
    const factor = model === 'fal-ai/clarity-upscaler' ? { upscale_factor: scale } : { scale };
    return runImageJob(context, model, { image_url: imageUrl, ...factor, ...extra });
  },
});

export const removeBackground = defineAction({
  slug: 'remove-background',
  label: 'Remove background',
  description: "Makes an image's background transparent",
  ...givesImages,
  input: z.object({ imageUrl: imageUrl.min(1), extra }),
  run: ({ imageUrl, extra }, context) => runImageJob(context, 'fal-ai/birefnet', { image_url: imageUrl, ...extra }),
});

export const imageToImage = defineAction({
  slug: 'image-to-image',
  label: 'Image to image',
  description: 'Changes an image to follow a prompt',
  ...givesImages,
  input: z.object({
    imageUrl: imageUrl.min(1),
    prompt,
    model: modelField(MODELS.restyle),
    strength: field
      .number('Strength', { description: 'Near 0 keeps the image, and 1 redraws it' })
      .min(0.01)
      .max(1)
      .default(0.75),
    extra,
  }),
  options: modelOptions(MODELS.restyle),
  run: ({ imageUrl, prompt, model, strength, extra }, context) =>
    runImageJob(context, model, { image_url: imageUrl, prompt, strength, ...extra }),
});
