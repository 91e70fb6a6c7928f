import { JsonTraceSerializer } from '@opentelemetry/otlp-transformer';
import { expect, onTestFinished, test } from 'vitest';
import { startReceiver } from '../../scripts/testing/receiver.ts';
import { createHttp } from '../_sdk/index.ts';
import { exportSpans, toSpan } from './otlp.ts';

const ids = (digit) => ({ traceId: digit.repeat(32), spanId: digit.repeat(16) });
const attributes = { 'runnel.step.key': 'each[0]/é', 'runnel.step.attempt': 2 };

test("a span reaches a collector as OpenTelemetry's own serializer would write it", async () => {
  const collector = await startReceiver();
  onTestFinished(collector.stop);
  const host = {
    settings: { RUNNEL_OTLP_ENDPOINT: `${collector.url}/v1/traces` },
    http: () => createHttp({ fetch, signal: new AbortController().signal, limits: {} }),
  };
  const facts = { ...ids('a'), parentSpanId: ids('b').spanId, links: [ids('c')], name: 'Call', attributes };
  await exportSpans(host, [toSpan({ ...facts, from: 1_700_000_000_123, to: 1_700_000_001_456, failure: 'No' })]);

  const theirs = JsonTraceSerializer.serializeRequest([
    {
      name: 'Call',
      kind: 0,
      spanContext: () => ids('a'),
      parentSpanContext: ids('b'),
      links: [{ context: ids('c') }],
      startTime: [1_700_000_000, 123_000_000],
      endTime: [1_700_000_001, 456_000_000],
      status: { code: 2, message: 'No' },
      attributes,
      events: [],
      resource: { attributes: { 'service.name': 'runnel' } },
      instrumentationScope: { name: 'runnel' },
    },
  ]);
  const [{ url, json }] = collector.calls;
  expect(url).toBe('/v1/traces');
  // They write empty lists, zero counts and flags too, all of which may be left out.
  const isOptional = (key, value) => value === 0 || value?.length === 0 || key === 'flags';
  expect(json).toEqual(
    JSON.parse(new TextDecoder().decode(theirs), (key, value) => (isOptional(key, value) ? undefined : value)),
  );
});
