import { createHttp, type HttpHost, type PluginHost, type Settings } from '../../../plugins/_sdk/index.ts';
import type { Env } from '../../store/bindings.ts';
import { limits } from '../../workflow/limits.ts';

const CALL_TIMEOUT_MS = 10_000;
/** The instance's own keys are no plugin's business. */
const WITHHELD = ['RUNNEL_AUTH_SECRET', 'RUNNEL_ENCRYPTION_KEY', 'RUNNEL_SETUP_TOKEN', 'RUNNEL_ADMIN_KEY'];

export function settingsOf(env: Env): Settings {
  const entries = Object.entries(env).filter(([name]) => name.startsWith('RUNNEL_') && !WITHHELD.includes(name));
  return Object.fromEntries(entries.map(([name, value]) => [name, String(value)]));
}

export function pluginHost(env: Env, fetch: HttpHost['fetch']): PluginHost {
  return {
    settings: settingsOf(env),
    http: () => createHttp({ fetch, limits, signal: AbortSignal.timeout(CALL_TIMEOUT_MS) }),
  };
}
