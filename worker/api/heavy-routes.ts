import { withRetries } from '../store/transient.ts';
import type { Route } from './routing/route.ts';

/** These describe node types or translate documents. Their cost grows with the plugins, so an object serves them. */
export const HEAVY_ROUTES = new Set([
  'get /api/actions',
  'get /api/starters',
  'get /api/openapi.json',
  'get /api/workflows/{id}/export',
  'get /api/workflows/{id}/code',
  'post /api/validate',
  'post /api/import',
  'post /api/workflows',
  'put /api/workflows/{id}',
  'post /api/workflows/{id}/publish',
]);

const inObject = new WeakSet<Request>();

export const markAsInObject = (request: Request) => inObject.add(request);

/** Makes a heavy route pass its requests to `HeavyWork`, to be authorized and served there. */
export function inObjectIfHeavy(route: Route): Route {
  const name = `${route.method} ${route.path}`;
  if (!HEAVY_ROUTES.has(name)) return route;
  return {
    ...route,
    serve(context) {
      const request = context.req.raw;
      if (inObject.has(request)) return route.serve(context);
      const pass = () => context.env.HEAVY_WORK.getByName(name).fetch(request);
      return route.method === 'get' ? withRetries(pass) : pass();
    },
  };
}
