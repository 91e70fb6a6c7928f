import { bearer, defineConnection, serviceFields, textAt, z } from '../_sdk/index.ts';

export const connection = defineConnection({
  type: 'notion',
  label: 'Notion',
  fields: serviceFields('https://api.notion.com/v1', 'Integration secret'),
  guide: {
    steps: [
      'Create an internal integration, and copy its secret.',
      'In each page or database that it should reach, add it under Connections.',
    ],
    url: 'https://www.notion.so/profile/integrations',
  },
  authorize(values, request) {
    bearer(values, request);
    if (!request.headers.has('notion-version')) request.headers.set('notion-version', '2026-03-11');
  },
  errorMessage: (body) => textAt(body, 'message'),
  // A conflict is another write that was under way.
  retryDelay: ({ body }) => (textAt(body, 'code') === 'conflict_error' ? 1000 : undefined),
  test: ({ http }) => http.json({ url: 'users/me' }, z.object({ id: z.string() })),
});
