import { defineConnection, field, textAt, z } from '../_sdk/index.ts';

export const connection = defineConnection({
  type: 'mcp',
  label: 'MCP server',
  description: 'A server of the Model Context Protocol, over Streamable HTTP',
  fields: z.object({
    baseUrl: z.url({ protocol: /^https?$/ }).meta({
      title: 'Server URL',
      description: 'The token is sent to this origin alone',
      examples: ['https://example.com/mcp'],
    }),
    token: field
      .secret('Token', { description: 'Leave it empty if the server needs none' })
      .regex(/^[ -~]*$/, 'A token is one line of plain characters. Copy it again')
      .optional(),
    header: field
      .text('Header', { description: 'Where the token goes, if not in Authorization: Bearer', group: 'Advanced' })
      .regex(/^[\w-]*$/, 'Write the name of a header, such as X-API-Key')
      .optional(),
  }),
  authorize({ token, header }, { headers }) {
    if (token) headers.set(header || 'authorization', header ? token : `Bearer ${token}`);
  },
  errorMessage: (body) => textAt(body, 'error.message') ?? textAt(body, 'error_description'),
  test: async (context) => (await import('./client.ts')).listTools(context),
});
