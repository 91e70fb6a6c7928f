import { Buffer } from 'node:buffer';
import {
  ActionError,
  defineAction,
  type FileContent,
  type Files,
  field,
  fileSchema,
  Interpolated,
  inCharsetOf,
  isFile,
  keptFileSchema,
  renderFor,
  toText,
  z,
} from '../_sdk/index.ts';

const TYPES_BY_EXTENSION: Record<string, string> = {
  csv: 'text/csv; charset=utf-8',
  html: 'text/html; charset=utf-8',
  json: 'application/json',
  md: 'text/markdown; charset=utf-8',
  xml: 'application/xml',
  svg: 'image/svg+xml',
  png: 'image/png',
  jpg: 'image/jpeg',
  jpeg: 'image/jpeg',
  pdf: 'application/pdf',
};

const nameField = field.text('Name', { example: 'reports/{{ trigger.id }}.csv' }).min(1).max(500);

function typeByName(name: string): string | undefined {
  const extension = name.split('.').pop()?.toLowerCase() ?? '';
  return Object.hasOwn(TYPES_BY_EXTENSION, extension) ? TYPES_BY_EXTENSION[extension] : undefined;
}

function fromBase64(text: string): Uint8Array {
  const encoded = text.replace(/^data:[^,]*;base64,/, '');
  if (!/^[\w+/\s-]*={0,2}\s*$/.test(encoded)) throw new ActionError('The content is not base64');
  return Buffer.from(encoded, 'base64');
}

interface Source {
  name: string;
  content: unknown;
  type?: string;
  encoding: 'text' | 'base64';
}

async function contentOf(
  { name, content, type, encoding }: Source,
  files: Files,
): Promise<{ content: FileContent; type: string }> {
  const value = content instanceof Interpolated && content.alone ? content.values[0] : content;
  if (isFile(value)) return { content: await files.open(value), type: type || value.type };
  const named = type || typeByName(name);
  const text =
    value instanceof Interpolated ? renderFor(encoding === 'text' ? (named ?? '') : '', value) : toText(value);
  if (encoding === 'base64') return { content: fromBase64(text), type: named ?? 'application/octet-stream' };
  const isJson = typeof value === 'object' && value !== null && !(value instanceof Interpolated);
  return {
    content: inCharsetOf(named, text),
    type: named ?? (isJson ? 'application/json' : 'text/plain; charset=utf-8'),
  };
}

const sourceFields = {
  name: nameField,
  content: field.parts('Content', 'multiline', {
    description: 'A file from an earlier step, text, or a value to store as JSON',
  }),
  encoding: field.select('The text is', ['text', 'base64']).default('text'),
  type: field.text('Content type', { description: "Without one, it follows the file or the name's ending" }).optional(),
};

export const create = defineAction({
  slug: 'create',
  label: 'Make file',
  description: 'Turns text, base64 or a value into a file for later steps. It is deleted with the run',
  keywords: ['convert to file', 'attachment', 'binary'],
  input: z.object(sourceFields),
  output: fileSchema,
  effect: false,
  async run(input, { files }) {
    const { content, type } = await contentOf(input, files);
    return files.create(content, { name: input.name, type });
  },
});

export const put = defineAction({
  slug: 'put',
  label: 'Store file',
  description: 'Keeps a file under a name until it is deleted, in place of any with that name',
  input: z.object({
    ...sourceFields,
    public: field
      .boolean('Give it a public link', { description: 'Anyone who has the link can read it' })
      .default(false),
  }),
  output: keptFileSchema,
  display: [{ as: 'link', path: 'url' }],
  async run(input, { files }) {
    const { content, type } = await contentOf(input, files);
    return files.kept.put(input.name, content, { type, isPublic: input.public });
  },
});

export const list = defineAction({
  slug: 'list',
  label: 'List files',
  description: 'Lists stored files by name',
  input: z.object({
    prefix: field.text('Name starts with').default(''),
    limit: z.int().min(1).max(10_000).meta({ title: 'Limit' }).default(1000),
    after: field.text('After', { description: 'The "next" of an earlier list' }).default(''),
  }),
  output: z.object({ files: z.array(keptFileSchema), count: z.number(), next: z.string().nullable() }),
  display: [{ as: 'table', path: 'files' }],
  async run({ prefix, limit, after }, { files }) {
    const found = await files.kept.list({ prefix, after, limit: limit + 1 });
    const page = found.slice(0, limit);
    return { files: page, count: page.length, next: found.length > limit ? (page.at(-1)?.name ?? null) : null };
  },
});

export const remove = defineAction({
  slug: 'delete',
  label: 'Delete file',
  description: 'Deletes a stored file, and its public link',
  input: z.object({ name: nameField }),
  output: z.object({ deleted: z.boolean() }),
  run: async ({ name }, { files }) => ({ deleted: await files.kept.delete(name) }),
});
