import { ActionError, defineAction, field, isFile, maybe, toText, withoutBlanks, z } from '../_sdk/index.ts';
import { connection } from './connection.ts';

const stored = z.object({
  url: z.string(),
  downloadUrl: maybe(z.string()),
  pathname: maybe(z.string()),
  contentType: maybe(z.string()),
});

export const put = defineAction({
  slug: 'put',
  label: 'Put blob',
  description: 'Uploads text, JSON or a file',
  connection,
  timeoutMs: 5 * 60_000,
  input: z.object({
    pathname: field.text('Path', { example: 'reports/june.csv' }).min(1).max(950),
    body: field.json('Content', { description: 'Text, a file, or a value to store as JSON', example: 'Hello' }),
    contentType: field
      .text('Content type', { description: "By default the file's own, or guessed from the path" })
      .optional(),
    access: field.select('Access', ['public', 'private'], { description: "Must match the store's" }).default('public'),
    addRandomSuffix: field.boolean('Add a random suffix', { description: 'Makes the path unique' }).default(true),
    allowOverwrite: field.boolean('Overwrite', { showWhen: { addRandomSuffix: [false] } }).default(false),
  }),
  output: stored,
  display: [{ as: 'link', path: 'url' }],

  async run({ pathname, body, contentType, access, addRandomSuffix, allowOverwrite }, { http, files }) {
    if (body === undefined || body === null || body === '')
      throw new ActionError('There is nothing to upload. Fill in "body"');
    if (pathname.includes('//')) throw new ActionError('The path of a blob cannot hold "//"');
    const valueType = typeof body === 'object' ? 'application/json' : undefined;
    const headers = withoutBlanks({
      'x-vercel-blob-access': access,
      'x-content-type': contentType || (isFile(body) ? body.type : valueType),
      'content-length': isFile(body) ? body.size : undefined,
      'x-add-random-suffix': Number(addRandomSuffix),
      'x-allow-overwrite': Number(allowOverwrite),
    });
    const content = isFile(body) ? () => files.open(body) : toText(body);
    return http.json({ url: `?${new URLSearchParams({ pathname })}`, method: 'PUT', headers, body: content }, stored);
  },
});
