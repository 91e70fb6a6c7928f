import { bearer, defineConnection, serviceFields, textAt, z } from '../_sdk/index.ts';

/** After five requests in a second, Airtable refuses a base for this long. */
const PENALTY_MS = 30_000;

export const connection = defineConnection({
  type: 'airtable',
  label: 'Airtable',
  fields: serviceFields('https://api.airtable.com/v0', 'Personal access token'),
  guide: {
    steps: [
      'Create a token with the scopes data.records:read, data.records:write and schema.bases:read.',
      'Give it access to your bases.',
    ],
    url: 'https://airtable.com/create/tokens',
  },
  authorize: bearer,
  errorMessage: (body) =>
    textAt(body, 'error.message') ?? textAt(body, 'error.type') ?? textAt(body, 'errors.0.message'),
  retryDelay: ({ status }) => (status === 429 ? PENALTY_MS : undefined),
  test: ({ http }) => http.json({ url: 'meta/whoami' }, z.object({ id: z.string() })),
});
