import { type ActionContext, ActionError, fileSchema, maybe, mediaTypeOf, type Service, z } from '../_sdk/index.ts';
import { connection } from './connection.ts';
import { runJob } from './queue.ts';

const picture = z.object({
  url: z.string(),
  width: maybe(z.number()),
  height: maybe(z.number()),
  content_type: maybe(z.string()),
});
const flags = z.array(z.boolean()).nullish().catch(null);
const result = z.object({
  images: z.array(picture).nullish(),
  image: picture.nullish(),
  has_nsfw_concepts: flags,
  nsfw_content_detected: flags,
});

const image = z.object({
  imageUrl: z.string(),
  image: fileSchema.nullable().describe('A copy that lasts as long as the run. Null if it could not be downloaded'),
  width: z.number().nullable(),
  height: z.number().nullable(),
});

export const givesImages = {
  connection,
  timeoutMs: 2 * 60_000,
  output: image.extend({ images: z.array(image) }),
  display: [{ as: 'image', path: 'image' }],
} as const;

async function download({ http, files, log }: ActionContext<Service>, found: z.output<typeof picture>, index: number) {
  try {
    const response = await http.send({ url: found.url });
    const type = found.content_type ?? (mediaTypeOf(response.headers.get('content-type')) || 'image/png');
    const extension = /\/(\w+)/.exec(type)?.[1] ?? 'png';
    return await files.create(http.stream(response), { name: `image-${index + 1}.${extension}`, type });
  } catch (error) {
    if (!(error instanceof ActionError)) throw error;
    // The image has been paid for and has a URL, so the step does not fail for want of a copy.
    log(`The image was not kept as a file. ${error.message}`);
    return null;
  }
}

export function runImageJob(context: ActionContext<Service>, model: string, json: object) {
  return runJob(context, { model, json, result }, async (answer) => {
    const all = answer.images?.length ? answer.images : [answer.image ?? []].flat();
    // In place of an image that it flags, fal gives a black one.
    const flagged = answer.has_nsfw_concepts ?? answer.nsfw_content_detected ?? [];
    const pictures = all.filter((_, index) => !flagged[index]);
    if (pictures.length < all.length) {
      const problem = `fal flagged ${all.length - pictures.length} of ${all.length} images as unsafe`;
      if (pictures.length === 0) throw new ActionError(`${problem}. Change the prompt or the image`);
      context.log(`${problem}, and those are left out`);
    }
    const images = await Promise.all(
      pictures.map(async (found, index) => ({
        imageUrl: found.url,
        image: await download(context, found, index),
        width: found.width,
        height: found.height,
      })),
    );
    if (!images[0]) throw new ActionError(`${model} gave no image`);
    return { ...images[0], images };
  });
}
