import {
  aiGateway,
  callingModel,
  connectionsWith,
  generateCompatibleImage,
  imageOutput,
  modelChoices,
  openAiCompatible,
  openModel,
  sizeField,
  storeImage,
} from '../_models/index.ts';
import { ActionError, defineAction, field, textAt, z } from '../_sdk/index.ts';
import { modelField } from './fields.ts';

const compatible = [openAiCompatible, aiGateway];

export const generateImage = defineAction({
  slug: 'generate-image',
  label: 'Draw an image',
  description: 'Asks an image model for a picture, and keeps it as a file',
  keywords: ['generate image', 'picture', 'illustration', 'dall-e'],
  connection: [...connectionsWith('image'), ...compatible],
  needsConnection: true,
  timeoutMs: 5 * 60_000,
  input: z.object({
    model: modelField,
    prompt: field.multiline('Prompt', { example: 'A lighthouse at dusk' }).min(1),
    size: sizeField,
  }),
  output: imageOutput,
  display: [{ as: 'image', path: 'image' }],
  options: { model: modelChoices('image') },

  async run(request, context) {
    if (compatible.some((type) => type === context.http.connectionType))
      return generateCompatibleImage(request, context);
    const sdk = await import('ai');
    const size = request.size && request.size !== 'auto' ? (request.size as `${number}x${number}`) : undefined;
    const { image, warnings, providerMetadata } = await callingModel(context.signal, async () =>
      sdk.generateImage({
        model: await openModel(context, 'image', request.model),
        prompt: request.prompt,
        size,
        maxRetries: 0,
        abortSignal: context.signal,
      }),
    );
    if (warnings.some((warning) => warning.type === 'unsupported' && warning.feature === 'size'))
      throw new ActionError('This model does not take a size. Leave "size" empty');
    const revisedPrompt = textAt(providerMetadata, 'openai.images.0.revisedPrompt') ?? null;
    return { image: await storeImage(image.uint8Array, context), revisedPrompt };
  },
});
