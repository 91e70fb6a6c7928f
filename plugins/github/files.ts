import { Buffer } from 'node:buffer';
import { createHash } from 'node:crypto';
import {
  type ActionContext,
  ActionError,
  decodeText,
  defineAction,
  field,
  fileSchema,
  type Http,
  isFile,
  maybe,
  path,
  readBytes,
  toText,
  z,
} from '../_sdk/index.ts';
import { connection } from './connection.ts';
import { repositoryFields, repositoryOptions, repositoryPath } from './repository.ts';

const NOT_FOUND = 404;
const CONFLICT = 409;

const locationFields = {
  ...repositoryFields,
  path: field.text('Path', { example: 'docs/notes.md' }).min(1),
  branch: field.text('Branch', { description: 'The default branch, unless you name one' }).optional(),
};

type Location = z.output<z.ZodObject<typeof locationFields>>;

function contentsPath(location: Location): string {
  const segments = location.path.replace(/^\/+/, '').split('/');
  return `${repositoryPath(location)}/contents/${segments.map((segment) => path`${segment}`).join('/')}`;
}

const entryAnswer = z.object({
  type: z.string(),
  name: z.string(),
  sha: z.string(),
  html_url: maybe(z.string()),
  encoding: z.string().optional(),
  content: z.string().optional(),
});

async function readEntry(http: Http, location: Location) {
  const request = { url: contentsPath(location), query: { ref: location.branch || undefined } };
  const entry = await http.json(request, z.union([entryAnswer, z.array(z.unknown())]));
  if (Array.isArray(entry) || entry.type !== 'file')
    throw new ActionError(`"${location.path}" is a folder or a link, not a file`);
  return entry;
}

function textOf(bytes: Uint8Array): string | null {
  try {
    const text = decodeText(bytes);
    return text.includes('\0') ? null : text;
  } catch {
    return null;
  }
}

export const getFile = defineAction({
  slug: 'get-file',
  label: 'Get file from repository',
  description: "Reads a repository's file, as text and as a file",
  keywords: ['download', 'contents', 'read'],
  connection,
  options: repositoryOptions,
  input: z.object(locationFields),
  output: z.object({
    text: z.string().nullable().meta({ description: 'Null for a file that is not text, or is over 1 MB' }),
    file: fileSchema,
    sha: z.string(),
    url: z.string().nullable(),
  }),
  async run(input, { http, files }) {
    const { name, sha, html_url: url, encoding, content = '' } = await readEntry(http, input);
    if (encoding === 'base64') {
      const bytes = Buffer.from(content, 'base64');
      const text = textOf(bytes);
      return {
        text,
        file: await files.create(bytes, { name, type: text === null ? 'application/octet-stream' : 'text/plain' }),
        sha,
        url,
      };
    }
    // A larger file comes without its content. Its blob is the same version, whatever is pushed meanwhile.
    const blob = await http.send({
      url: repositoryPath(input) + path`/git/blobs/${sha}`,
      headers: { accept: 'application/vnd.github.raw+json' },
    });
    return {
      text: null,
      file: await files.create(http.stream(blob), { name, type: 'application/octet-stream' }),
      sha,
      url,
    };
  },
});

async function bytesOf(content: unknown, { files, limits }: ActionContext): Promise<Uint8Array> {
  return isFile(content)
    ? readBytes({ body: await files.open(content) }, limits.valueBytes)
    : Buffer.from(toText(content));
}

/** The name that Git gives these bytes. */
const blobIdOf = (bytes: Uint8Array) => createHash('sha1').update(`blob ${bytes.length}\0`).update(bytes).digest('hex');

const hasStatus = (error: unknown, status: number): error is ActionError =>
  error instanceof ActionError && error.status === status;

const commitAnswer = z.object({
  content: z.object({ html_url: maybe(z.string()) }),
  commit: z.object({ sha: z.string() }),
});

export const putFile = defineAction({
  slug: 'put-file',
  label: 'Commit file to repository',
  description: 'Creates a file or replaces it. Content that is there already makes no commit',
  keywords: ['write', 'upload', 'backup', 'create', 'update'],
  connection,
  options: repositoryOptions,
  input: z.object({
    ...locationFields,
    content: field.json('Content', {
      description: 'Text, a value to write as JSON, or a file of up to 10 MB',
      example: '# Notes',
    }),
    message: field.text('Commit message', { example: 'Update the notes' }).min(1),
  }),
  output: z.object({
    changed: z.boolean(),
    sha: z.string(),
    commit: z.string().nullable(),
    url: z.string().nullable(),
  }),
  async run(input, context) {
    const { http } = context;
    const bytes = await bytesOf(input.content, context);
    const sha = blobIdOf(bytes);
    const current = await readEntry(http, input).catch((error: unknown) => {
      if (hasStatus(error, NOT_FOUND)) return undefined;
      throw error;
    });
    if (current?.sha === sha) return { changed: false, sha, commit: null, url: current.html_url };

    const json = {
      message: input.message,
      content: Buffer.from(bytes).toString('base64'),
      sha: current?.sha,
      branch: input.branch || undefined,
    };
    try {
      const { content, commit } = await http.json({ url: contentsPath(input), method: 'PUT', json }, commitAnswer);
      return { changed: true, sha, commit: commit.sha, url: content.html_url };
    } catch (error) {
      // Another commit came in between, as happens when several files are written at once.
      throw hasStatus(error, CONFLICT) ? new ActionError(error.message, { retry: true, status: CONFLICT }) : error;
    }
  },
});
