import { defineConnection, field, z } from '../_sdk/index.ts';

const baseUrl = z.url({ protocol: /^https?$/ }).meta({
  title: 'Base URL',
  description: 'The credential is sent to this origin alone',
  examples: ['https://api.example.com'],
});

const bearer = defineConnection({
  type: 'http-bearer',
  label: 'HTTP bearer token',
  fields: z.object({ baseUrl, token: field.secret('Token') }),
  authorize: ({ token }, { headers }) => headers.set('authorization', `Bearer ${token}`),
  test: ({ http }) => http.send({ url: '', accept: (status) => status === 404 || status === 405 }),
});

export const connections = [bearer];
