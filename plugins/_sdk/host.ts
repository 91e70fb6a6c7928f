import type { Http } from './http.ts';

export type Awaitable<Value> = Value | Promise<Value>;

/** The instance's environment variables whose names start with `RUNNEL_`. */
export type Settings = Readonly<Record<string, string | undefined>>;

/** What the instance gives a plugin's routes and interceptors. */
export interface PluginHost {
  settings: Settings;
  /** Carries no credential. Each call to it has ten seconds. */
  http(): Http;
}
