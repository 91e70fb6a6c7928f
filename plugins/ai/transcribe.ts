import { callingModel, connectionsWith, modelChoices, openModel, readFiles } from '../_models/index.ts';
import { defineAction, field, z } from '../_sdk/index.ts';
import { modelField } from './fields.ts';

export const transcribe = defineAction({
  slug: 'transcribe',
  label: 'Transcribe audio',
  description: 'Turns the speech in an audio file into text',
  keywords: ['speech to text', 'whisper', 'voice', 'recording'],
  connection: connectionsWith('transcription'),
  needsConnection: true,
  timeoutMs: 5 * 60_000,
  input: z.object({
    model: modelField,
    file: field.file('Audio file', { description: 'Up to 20 MB' }),
    language: field.text('Language', { description: 'Detected unless it is set', example: 'en' }).optional(),
  }),
  output: z.object({
    text: z.string(),
    language: z.string().nullable(),
    seconds: z.number().nullable(),
    segments: z.array(z.object({ text: z.string(), startSecond: z.number(), endSecond: z.number() })),
  }),
  options: { model: modelChoices('transcription') },

  async run({ model, file, language }, context) {
    const [audio = new Uint8Array()] = await readFiles(context.files, [file]);
    const sdk = await import('ai');
    const result = await callingModel(context.signal, async () =>
      sdk.transcribe({
        model: await openModel(context, 'transcription', model),
        audio,
        providerOptions: language ? { openai: { language } } : undefined,
        maxRetries: 0,
        abortSignal: context.signal,
      }),
    );
    const { text, segments } = result;
    return { text, language: result.language ?? null, seconds: result.durationInSeconds ?? null, segments };
  },
});
