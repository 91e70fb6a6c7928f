import { Buffer } from 'node:buffer';
import {
  ActionError,
  charsetOf,
  decodeText,
  defineAction,
  field,
  fileSchema,
  parseJson,
  readBytes,
  z,
} from '../_sdk/index.ts';

export const read = defineAction({
  slug: 'read',
  label: 'Read file',
  description: "Gives a file's content, or finds a stored file to pass on",
  input: z.object({
    file: z
      .union([z.string().min(1), fileSchema], "Give a stored file's name, or a file from an earlier step")
      .meta({ title: 'File', description: "A stored file's name, or a file from an earlier step", widget: 'text' }),
    as: field.select('Read as', ['text', 'json', 'base64', 'file']).default('text'),
    encoding: field.text('Encoding', { example: 'windows-1252', showWhen: { as: ['text', 'json'] } }).optional(),
  }),
  output: z.object({ file: fileSchema, content: z.unknown() }),

  async run({ file: given, as, encoding }, { files, limits }) {
    const file = typeof given === 'string' ? await files.kept.find(given) : given;
    if (!file) throw new ActionError(`There is no stored file named "${given}"`);
    if (as === 'file') return { file, content: null };
    if (file.size > limits.valueBytes) {
      throw new ActionError(
        `"${file.name}" is over the limit of ${limits.valueBytes / 2 ** 20} MB for a value. Read it as a file, and pass that on`,
      );
    }
    const bytes = await readBytes({ body: await files.open(file) }, limits.valueBytes);
    if (as === 'base64') return { file, content: Buffer.from(bytes).toString('base64') };
    const text = decodeText(bytes, encoding || charsetOf(file.type));
    return { file, content: as === 'json' ? parseJson(text, limits.valueDepth) : text };
  },
});
