import { env } from 'cloudflare:workers';
import { onTestFinished } from 'vitest';

/** Changes the Worker's settings until the test ends. */
export function useSettings(settings) {
  const before = Object.keys(settings).map((name) => [name, env[name]]);
  Object.assign(env, settings);
  onTestFinished(() => {
    for (const [name, value] of before) {
      if (value === undefined) delete env[name];
      else env[name] = value;
    }
  });
}
