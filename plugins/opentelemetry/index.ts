import { definePlugin, messageOf, type PluginRoute } from '../_sdk/index.ts';
import { exportSpans, isConfigured, randomId, toSpan } from './otlp.ts';
import { traceRun } from './tracer.ts';

/** Exports of runs fail quietly, so this is how to see that the collector takes them. */
const test: PluginRoute = {
  method: 'post',
  path: '/test',
  access: 'manage',
  async handle(_request, host) {
    if (!isConfigured(host.settings)) return Response.json({ ok: false, message: 'RUNNEL_OTLP_ENDPOINT is not set' });
    const traceId = randomId(16);
    try {
      await exportSpans(host, [
        toSpan({ traceId, spanId: randomId(8), name: 'Test', from: Date.now(), to: Date.now() }),
      ]);
      return Response.json({ ok: true, traceId });
    } catch (error) {
      return Response.json({ ok: false, message: messageOf(error) });
    }
  },
};

export default definePlugin({
  name: 'opentelemetry',
  label: 'OpenTelemetry',
  icon: '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24" fill="none" stroke="#000" stroke-width="2" stroke-linecap="round"><path d="M3 6h18M6 12h8M12 18h7"/></svg>',
  interceptors: [traceRun],
  routes: [test],
});
