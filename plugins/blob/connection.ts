import { bearer, defineConnection, serviceFields, textAt, z } from '../_sdk/index.ts';

export const connection = defineConnection({
  type: 'blob',
  label: 'Vercel Blob',
  fields: serviceFields('https://vercel.com/api/blob', 'Read-write token', { example: 'vercel_blob_rw_…' }),
  authorize(values, request) {
    bearer(values, request);
    request.headers.set('x-api-version', '13');
    const storeId = /^vercel_blob_rw_([^_]+)_/.exec(values.apiKey)?.[1];
    if (storeId) request.headers.set('x-vercel-blob-store-id', storeId);
  },
  errorMessage: (body) => textAt(body, 'error.message') ?? textAt(body, 'error.code'),
  test: ({ http }) => http.json({ url: '', query: { limit: 1 } }, z.object({})),
});
