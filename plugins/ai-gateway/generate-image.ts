import { Buffer } from 'node:buffer';
import { ActionError, defineAction, field, fileSchema, type Http, maybe, z } from '../_sdk/index.ts';
import { connection } from './connection.ts';
import { modelChoices, modelId } from './models.ts';

const picture = z.object({ b64_json: maybe(z.string()), url: maybe(z.string()), revised_prompt: maybe(z.string()) });

async function bytesOf(image: z.output<typeof picture> | undefined, http: Http): Promise<Uint8Array> {
  if (image?.b64_json) return Buffer.from(image.b64_json, 'base64');
  if (image?.url) return http.bytes(await http.send({ url: image.url }));
  throw new ActionError('The model gave no image. Its content filter may have stopped the prompt');
}

/** The answer does not say which format it holds. */
function formatOf(bytes: Uint8Array): string {
  const start = String.fromCharCode(...bytes.subarray(0, 12));
  if (start.startsWith('\xff\xd8')) return 'jpeg';
  return start.endsWith('WEBP') ? 'webp' : 'png';
}

export const generateImage = defineAction({
  slug: 'generate-image',
  label: 'Generate image',
  description: 'Asks an image model for a picture, and keeps it as a file',
  connection,
  timeoutMs: 5 * 60_000,
  input: z.object({
    prompt: field.multiline('Prompt', { example: 'A lighthouse at dusk' }).min(1),
    model: field.remoteSelect('Model').trim().min(1).default('bfl/flux-2-pro'),
    size: field
      .text('Size', { description: "By default the model's own", example: '1024x1024' })
      .regex(/^(\d+x\d+|auto)?$/, 'Write the size as 1024x1024')
      .optional(),
  }),
  output: z.object({ image: fileSchema, revisedPrompt: z.string().nullable() }),
  display: [{ as: 'image', path: 'image' }],
  options: { model: modelChoices('image') },

  async run({ prompt, model, size }, { http, connection, files }) {
    const json = {
      model: modelId(model, connection),
      prompt,
      n: 1,
      size: size || undefined,
      // OpenAI's own image models always answer in base64, and refuse to be asked to.
      response_format: model.includes('gpt-image') ? undefined : 'b64_json',
    };
    const { data } = await http.json({ url: 'images/generations', json }, z.object({ data: z.array(picture) }));
    const bytes = await bytesOf(data[0], http);
    const format = formatOf(bytes);
    const image = await files.create(bytes, { name: `image.${format}`, type: `image/${format}` });
    return { image, revisedPrompt: data[0]?.revised_prompt ?? null };
  },
});
