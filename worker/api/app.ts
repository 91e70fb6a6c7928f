import { Hono } from 'hono';
import { requireSecrets } from '../auth/secrets.ts';
import { securityHeaders } from '../auth/security-headers.ts';
import { toErrorResponse } from '../operations/errors.ts';
import type { Env } from '../store/bindings.ts';
import { answerWhileDraining } from '../triggers/body/drain.ts';
import { Refusal } from '../workflow/refusal.ts';
import { accountRoutes } from './account.ts';
import { assistantRoutes } from './assistant.ts';
import { chatRoutes } from './chats.ts';
import { connectionRoutes } from './connections/routes.ts';
import { variableRoutes } from './connections/variables.ts';
import { dashboardRoutes } from './dashboard/routes.ts';
import { exportRoutes } from './export.ts';
import { fileRoutes } from './files.ts';
import { inObjectIfHeavy } from './heavy-routes.ts';
import { hookRoutes } from './hooks.ts';
import { instanceRoutes } from './instance.ts';
import { keyValueRoutes } from './key-values.ts';
import { grantRoutes } from './mcp/grants.ts';
import { mcpRoutes } from './mcp/routes.ts';
import { pluginRoutes } from './plugin-routes.ts';
import { type Route, route } from './routing/route.ts';
import { answerRoutes } from './runs/answers.ts';
import { dryRunRoutes } from './runs/dry-runs.ts';
import { historyRoutes } from './runs/history.ts';
import { runRoutes } from './runs/routes.ts';
import { starterRoutes } from './starters.ts';
import { teamRoutes } from './team/routes.ts';
import { transferRoutes } from './transfer/routes.ts';
import { triggerRoutes } from './triggers/routes.ts';
import { topicRoutes } from './triggers/topics.ts';
import { workflowRoutes } from './workflows/routes.ts';

/** Every route that the Worker serves. A path outside /api must also be in wrangler.jsonc's `run_worker_first`. */
export const routes: Route[] = [
  ...hookRoutes,
  ...instanceRoutes,
  ...mcpRoutes,
  ...grantRoutes,
  ...accountRoutes,
  ...teamRoutes,
  ...workflowRoutes,
  ...transferRoutes,
  ...assistantRoutes,
  ...triggerRoutes,
  ...topicRoutes,
  ...chatRoutes,
  ...exportRoutes,
  ...runRoutes,
  ...answerRoutes,
  ...dryRunRoutes,
  ...historyRoutes,
  ...dashboardRoutes,
  ...starterRoutes,
  ...fileRoutes,
  ...connectionRoutes,
  ...variableRoutes,
  ...keyValueRoutes,
  ...pluginRoutes,
  route({
    method: 'get',
    path: '/api/openapi.json',
    access: 'public',
    handle: async (): Promise<Response> => Response.json((await import('./routing/openapi.ts')).describeApi(routes)),
  }),
].map(inObjectIfHeavy);

// Senders and proxies add a slash to the end of an address, which then means the same.
export const app = new Hono<{ Bindings: Env }>({ strict: false });

app.use(securityHeaders, requireSecrets);

for (const { method, path, hasSubpaths, serve } of routes)
  app.on(method.toUpperCase(), path.replace(/\{(\w+)\}/g, ':$1') + (hasSubpaths ? '/*' : ''), serve);

app.notFound(({ req }) => {
  throw new Refusal('not_found', `There is no route ${req.method} ${req.path}. See /api/openapi.json`);
});
app.onError((error, { req }) => answerWhileDraining(req.raw, toErrorResponse(error)));
