import { expect, onTestFinished, test } from 'vitest';
import { startInstance } from '../../scripts/testing/instance.ts';
import { startReceiver } from '../../scripts/testing/receiver.ts';
import { node, workflow } from '../../worker/testing/documents.ts';
import { never } from '../../worker/testing/service.ts';

test('a job is not submitted again after a kill in the middle of a poll', { timeout: 300_000 }, async () => {
  const polled = Promise.withResolvers();
  const fal = await startReceiver(({ method, url }, count) => {
    if (method === 'POST') return { body: { request_id: 'job-1' } };
    if (!url.endsWith('/status')) return { body: { video: { url: 'https://media.test/a.mp4' } } };
    if (count > 2) return { body: { status: 'COMPLETED' } };
    polled.resolve();
    return never();
  });
  const app = await startInstance();
  onTestFinished(() => app.stop().then(fal.stop));

  await app.api('POST', '/connections', { name: 'fal', type: 'fal', values: { apiKey: 'fal-key', baseUrl: fal.url } });
  const film = node('fal/generate-video', { prompt: 'A lighthouse' }, { connection: 'fal' });
  const { id } = await app.api('POST', '/workflows', workflow({ film }, 'start -> film'));
  const run = await app.api('POST', `/workflows/${id}/runs`, {});
  await polled.promise;
  await app.kill();
  await app.boot();

  const { output } = await app.api('GET', `/runs/${run.id}?wait=120`);
  expect(output).toEqual({ film: { videoUrl: 'https://media.test/a.mp4' } });
  expect(fal.calls.map(({ method }) => method)).toEqual(['POST', 'GET', 'GET', 'GET']);
});
