import { expect, test, vi } from 'vitest';
import { adminKey, connect, run, send } from '../../worker/testing/app.ts';
import { node, quickRetry, set, workflow } from '../../worker/testing/documents.ts';
import { fakeService } from '../../worker/testing/service.ts';
import { useSettings } from '../../worker/testing/settings.ts';
import { traceRun } from './tracer.ts';

function collect(answer) {
  const collector = fakeService(answer);
  useSettings({
    RUNNEL_OTLP_ENDPOINT: `${collector.url}/`,
    RUNNEL_OTLP_HEADERS: 'authorization=Basic%20YQ==, x-team=a',
  });
  return collector;
}

const attributesOf = (span) =>
  Object.fromEntries(span.attributes.map(({ key, value }) => [key, Object.values(value)[0]]));
const spansOf = ({ calls }, { id }) =>
  calls
    .flatMap(({ json }) => json.resourceSpans[0].scopeSpans[0].spans)
    .filter((span) => attributesOf(span)['runnel.run.id'] === id);

test('it stays out of every run unless an endpoint is set', () => {
  expect(traceRun({ id: 'run' }, { settings: { RUNNEL_OTLP_ENDPOINT: ' ' } })).toBeUndefined();
});

test('a run is one trace across its retries, with failures masked and no data', async () => {
  const collector = collect();
  const service = fakeService(({ headers }) => Response.json(headers.authorization, { status: 503 }));
  const connection = await connect('http-bearer', { baseUrl: service.url, token: 'canary-in-a-trace' });
  const nodes = {
    a: set('canary-data'),
    b: node('http/request', { url: 'x' }, { connection, label: 'Call', ...quickRetry(2) }),
  };
  const failed = await run(workflow(nodes, 'start -> a -> b'));
  await expect.poll(() => spansOf(collector, failed).length).toBe(4);

  const spans = spansOf(collector, failed);
  const root = spans.find((span) => !span.parentSpanId);
  const steps = spans.filter((span) => span !== root);
  expect(root).toMatchObject({
    name: 'Test',
    status: { code: 2 },
    startTimeUnixNano: `${Date.parse(failed.createdAt)}000000`,
  });
  expect(steps.map((span) => [span.name, attributesOf(span)['runnel.step.attempt'], span.status.code]).sort()).toEqual([
    ['Call', 1, 2],
    ['Call', 2, 2],
    ['a', 1, undefined],
  ]);
  for (const step of steps) expect(step).toMatchObject({ traceId: root.traceId, parentSpanId: root.spanId });
  expect(JSON.stringify(spans)).not.toContain('canary');
  expect(collector.calls[0]).toMatchObject({
    url: { pathname: '/v1/traces' },
    headers: { authorization: 'Basic YQ==', 'x-team': 'a' },
  });
});

test('a collector that fails costs the run nothing, and the test route says so', async () => {
  const warned = vi.spyOn(console, 'warn').mockImplementation(() => {});
  collect(() => 503);
  expect((await run(workflow({ a: set(1) }, 'start -> a'))).status).toBe('succeeded');
  await expect.poll(() => warned.mock.calls.join()).toMatch(/were not exported/);

  const path = '/plugins/opentelemetry/test';
  expect((await send(path, { method: 'POST' })).status).toBe(401);
  const { json, headers } = await send(path, { method: 'POST', headers: adminKey });
  expect(json).toEqual({ ok: false, message: 'The collector answered 503' });
  expect(headers.get('content-security-policy')).toMatch(/^sandbox;/);
});
