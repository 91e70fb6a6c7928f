import { defineAction, field, z } from '../_sdk/index.ts';
import { connection } from './connection.ts';
import { issuesPath, repositoryFields, repositoryOptions } from './repository.ts';

export const addComment = defineAction({
  slug: 'add-comment',
  label: 'Comment on issue or pull request',
  description: 'Adds a comment to the conversation of an issue or a pull request',
  keywords: ['reply', 'review'],
  connection,
  options: repositoryOptions,
  input: z.object({
    ...repositoryFields,
    issueNumber: field.number('Number', { description: 'Of the issue or the pull request', example: 42 }).int().min(1),
    body: field.multiline('Comment', { description: 'Markdown', example: 'Thanks for the report' }).min(1),
  }),
  output: z.object({ id: z.number(), url: z.string() }),
  display: [{ as: 'link', path: 'url' }],
  async run(input, { http }) {
    const request = { url: `${issuesPath(input)}/${input.issueNumber}/comments`, json: { body: input.body } };
    const { id, html_url } = await http.json(request, z.object({ id: z.number(), html_url: z.string() }));
    return { id, url: html_url };
  },
});
