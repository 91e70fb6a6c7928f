import * as vercel from '@vercel/blob';
import { afterEach, expect, test, vi } from 'vitest';
import { createStep, inTurn, runAction } from '../_sdk/testing/kit.ts';
import { expectSameAsSdk } from '../_sdk/testing/vendor-sdk.ts';
import { vendorTypes } from '../_sdk/testing/vendor-types.ts';
import { list } from './list.ts';
import { put } from './put.ts';
import { blob } from './testing/answers.ts';

const typed = vendorTypes("import type { ListBlobResult, PutCommandOptions } from '@vercel/blob';");
const token = 'vercel_blob_rw_store1_secret';
const headers = [
  'x-api-version',
  'x-vercel-blob-store-id',
  'x-vercel-blob-access',
  'x-content-type',
  'x-add-random-suffix',
  'x-allow-overwrite',
];

afterEach(() => vi.unstubAllEnvs());

function sameAsSdk(action, input, answer, use) {
  const sdk = (origin) => {
    vi.stubEnv('VERCEL_BLOB_API_URL', `${origin}/api/blob`);
    return use();
  };
  return expectSameAsSdk(action, input, { answer, sdk, headers, connection: { apiKey: token } });
}

test('put', async () => {
  const options = { access: 'private', contentType: 'text/csv', addRandomSuffix: false, allowOverwrite: true };
  const pathname = '../june #1?&ü.csv';
  const upload = () => vercel.put(pathname, 'a,ü', typed('PutCommandOptions', { ...options, token }));
  const { output } = await sameAsSdk(put, { pathname, body: 'a,ü', ...options }, blob, upload);
  expect(output).toMatchObject({ url: blob.url, downloadUrl: blob.downloadUrl, pathname: 'a.txt' });
});

test('a file goes up as its content, and an object as JSON', async () => {
  const step = createStep(put, { answer: blob });
  await step.run({ pathname: 'a', body: await step.files.create('a,b', { name: 'a.csv', type: 'text/csv' }) });
  await step.run({ pathname: 'b', body: { total: 0 } });
  expect(step.calls.map((call) => [call.headers['x-content-type'], call.body])).toEqual([
    ['text/csv', 'a,b'],
    ['application/json', '{"total":0}'],
  ]);
});

test.each([
  [{ pathname: 'a', body: '' }, /nothing to upload/],
  [{ pathname: 'a//b', body: 'x' }, /cannot hold "\/\/"/],
])('put refuses %j', async (input, message) => {
  await expect(runAction(put, input)).rejects.toThrow(message);
});

test('list reads pages up to its limit, and says where to go on', async () => {
  const page = (count, cursor) =>
    typed('Answer<ListBlobResult>', { blobs: Array(count).fill(blob), hasMore: true, cursor });
  const input = { prefix: 'a b/', limit: 3, cursor: 'start' };
  const { output } = await sameAsSdk(list, input, inTurn(page(2, 'second'), page(1, 'third')), async () => {
    await vercel.list({ ...input, token });
    await vercel.list({ prefix: 'a b/', limit: 1, cursor: 'second', token });
  });
  expect(output).toEqual({ blobs: [blob, blob, blob], count: 3, hasMore: true, cursor: 'third' });
});
