import { database } from '../store/database.ts';
import { preparedLookup } from '../store/triggers.ts';
import { readSettings } from '../triggers/webhook/settings.ts';
import { webhookTrigger } from '../workflow/builtins/triggers.ts';
import { app } from './app.ts';

/** Takes any statement and runs none, since no binding may be used at startup. */
const NO_DATABASE = { prepare: () => ({}) } as unknown as D1Database;

/**
 * Does at startup what an isolate's first webhook would otherwise have to, so that the code is compiled and its caches
 * are filled. The Free plan gives a request 10 ms of CPU, and startup a second.
 */
export function warmUp(): void {
  app.router.match('POST', '/hooks/workflow/node');
  readSettings({ id: 'node', type: webhookTrigger.type, config: {} });
  preparedLookup(database({ DB: NO_DATABASE }));
}
