import { applyD1Migrations } from 'cloudflare:test';
import { env } from 'cloudflare:workers';
import { beforeEach, vi } from 'vitest';
import './flat-prototypes.ts';

await applyD1Migrations(env.DB, env.MIGRATIONS);

// No test may reach the network. One that needs an outside service makes it with `fakeService`.
beforeEach(() => {
  vi.spyOn(globalThis, 'fetch').mockImplementation(async (input, init) => {
    const { answerRequest } = await import('./service.ts');
    return answerRequest(new Request(input, init), init?.signal);
  });
});
