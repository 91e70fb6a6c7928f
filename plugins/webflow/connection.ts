import { bearer, defineConnection, serviceFields, textAt, z } from '../_sdk/index.ts';

export const connection = defineConnection({
  type: 'webflow',
  label: 'Webflow',
  fields: serviceFields('https://api.webflow.com/v2', 'API token', {
    description: 'Needs the scope sites:read, and sites:write to publish',
  }),
  authorize: bearer,
  errorMessage: (body) => textAt(body, 'message'),
  test: ({ http }) => http.json({ url: 'sites' }, z.object({})),
});
