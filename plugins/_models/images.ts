import { Buffer } from 'node:buffer';
import { type ActionContext, ActionError, field, fileSchema, maybe, z } from '../_sdk/index.ts';
import { sniffType } from './attachments.ts';
import { modelId } from './compatible-connections.ts';
import type { ModelService } from './provider.ts';

export interface ImageRequest {
  prompt: string;
  model: string;
  size?: string;
}

export const sizeField = field
  .text('Size', { description: "By default the model's own", example: '1024x1024' })
  .regex(/^(\d+x\d+|auto)?$/, 'Write the size as 1024x1024')
  .optional();

export const imageOutput = z.object({ image: fileSchema, revisedPrompt: z.string().nullable() });

export function storeImage(bytes: Uint8Array, { files }: ActionContext) {
  // The answer does not say which format it holds.
  const type = sniffType(bytes) ?? 'image/png';
  return files.create(bytes, { name: `image.${type.split('/')[1]}`, type });
}

const picture = z.object({ b64_json: maybe(z.string()), url: maybe(z.string()), revised_prompt: maybe(z.string()) });

/** For OpenAI-compatible services. The SDK's provider for them drops the revised prompt, which steps already read. */
export async function generateCompatibleImage({ prompt, model, size }: ImageRequest, context: ActionContext) {
  const { http, connection } = context;
  const json = {
    model: modelId(model, connection as ModelService),
    prompt,
    n: 1,
    size: size || undefined,
    // OpenAI's own image models always answer in base64, and refuse to be asked to.
    response_format: model.includes('gpt-image') ? undefined : 'b64_json',
  };
  const [image] = (await http.json({ url: 'images/generations', json }, z.object({ data: z.array(picture) }))).data;
  let bytes: Uint8Array;
  if (image?.b64_json) bytes = Buffer.from(image.b64_json, 'base64');
  else if (image?.url) bytes = await http.bytes(await http.send({ url: image.url }));
  else throw new ActionError('The model gave no image. Its content filter may have stopped the prompt');
  return { image: await storeImage(bytes, context), revisedPrompt: image.revised_prompt };
}
