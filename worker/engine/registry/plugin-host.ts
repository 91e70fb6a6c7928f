import { createHttp, type Http, type HttpHost, type PluginHost, type Settings } from '../../../plugins/_sdk/index.ts';
import type { Env } from '../../store/bindings.ts';
import { limits } from '../../workflow/limits.ts';

const CALL_TIMEOUT_MS = 10_000;
/** In chunks. A short answer comes to its end even if the plugin never reads it. */
const READ_AHEAD = 16;
/** The instance's own keys are no plugin's business. */
const WITHHELD = ['RUNNEL_AUTH_SECRET', 'RUNNEL_ENCRYPTION_KEY', 'RUNNEL_SETUP_TOKEN', 'RUNNEL_ADMIN_KEY'];

export function settingsOf(env: Env): Settings {
  const entries = Object.entries(env).filter(([name]) => name.startsWith('RUNNEL_') && !WITHHELD.includes(name));
  return Object.fromEntries(entries.map(([name, value]) => [name, String(value)]));
}

/** A timer keeps an object awake and billed, so this one runs only while an answer is on its way. */
function httpWithDeadline(fetch: HttpHost['fetch']): Http {
  const controller = new AbortController();
  const deadline = Date.now() + CALL_TIMEOUT_MS;
  const abort = () => controller.abort(new Error(`The call timed out after ${CALL_TIMEOUT_MS / 1000}s`));

  async function timedFetch(url: URL, init: RequestInit): Promise<Response> {
    const timer = setTimeout(abort, deadline - Date.now());
    const stopTimer = () => clearTimeout(timer);
    const response = await fetch(url, init).catch((error: unknown) => {
      stopTimer();
      throw error;
    });
    if (!response.body) {
      stopTimer();
      return response;
    }
    const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>({}, {}, { highWaterMark: READ_AHEAD });
    response.body.pipeTo(writable).then(stopTimer, stopTimer);
    return new Response(readable, response);
  }

  return createHttp({ fetch: timedFetch, limits, signal: controller.signal });
}

export function pluginHost(env: Env, fetch: HttpHost['fetch']): PluginHost {
  return { settings: settingsOf(env), http: () => httpWithDeadline(fetch) };
}
