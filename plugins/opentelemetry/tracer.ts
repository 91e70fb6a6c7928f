import { type Interceptor, messageOf } from '../_sdk/index.ts';
import { exportSpans, isConfigured, randomId, type SpanFacts, toHex, toSpan } from './otlp.ts';

const BATCH_SIZE = 500;

/** Derived from the run's id, so that a run that sleeps or restarts goes on in the same trace. */
async function rootOf(runId: string): Promise<{ traceId: string; spanId: string }> {
  const hash = toHex(new Uint8Array(await crypto.subtle.digest('SHA-256', new TextEncoder().encode(runId))));
  return { traceId: hash.slice(0, 32), spanId: hash.slice(32, 48) };
}

/** One trace for a run, with a span for each go at a step. It holds no step's input or output. */
export const traceRun: Interceptor = (run, host) => {
  if (!isConfigured(host.settings)) return undefined;
  const ofRun = {
    'runnel.run.id': run.id,
    'runnel.workflow.id': run.workflowId,
    'runnel.workspace.id': run.workspaceId,
  };
  const finished: Omit<SpanFacts, 'traceId' | 'spanId'>[] = [];

  async function flush(own?: Omit<SpanFacts, 'traceId' | 'spanId'>): Promise<void> {
    const steps = finished.splice(0);
    if (steps.length === 0 && !own) return;
    try {
      const root = await rootOf(run.id);
      const spans = steps.map((step) => toSpan({ ...step, ...root, spanId: randomId(8), parentSpanId: root.spanId }));
      if (own) spans.push(toSpan({ ...own, ...root, links: run.parent ? [await rootOf(run.parent)] : [] }));
      await exportSpans(host, spans);
    } catch (error) {
      console.warn(`Spans of run ${run.id} were not exported: ${messageOf(error)}`);
    }
  }

  return {
    async aroundStep({ key, node, type, label, attempt }, next) {
      const from = Date.now();
      const report = await next();
      finished.push({
        name: label ?? node,
        from,
        to: Date.now(),
        failure: report.status === 'failed' ? report.message : undefined,
        attributes: {
          ...ofRun,
          'runnel.step.key': key,
          'runnel.step.type': type,
          'runnel.step.attempt': attempt,
          'runnel.step.status': report.status,
        },
      });
      // Not awaited: a slow collector must not hold up a step.
      if (finished.length >= BATCH_SIZE) void flush();
    },

    atRest({ status, message, endedAt }) {
      if (endedAt === null) return flush();
      return flush({
        name: run.workflowName,
        from: run.createdAt,
        to: endedAt,
        failure: status === 'failed' ? (message ?? '') : undefined,
        attributes: {
          ...ofRun,
          'runnel.workflow.version': run.version,
          'runnel.run.trigger': run.trigger,
          'runnel.run.status': status,
        },
      });
    },
  };
};
