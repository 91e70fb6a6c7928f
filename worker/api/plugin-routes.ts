import type { Plugin, PluginRoute } from '../../plugins/_sdk/index.ts';
import { plugins } from '../../plugins/index.ts';
import { ORIGIN_WIDE_HEADERS } from '../auth/policies.ts';
import { outboundFor } from '../engine/outbound/guard.ts';
import { pluginHost } from '../engine/registry/plugin-host.ts';
import { type Route, route } from './routing/route.ts';

/** `sandbox` gives a page an origin of its own, and no script. */
const POLICY = "sandbox; default-src 'none'; style-src 'unsafe-inline'; img-src data:; frame-ancestors 'none'";

function confined(answer: Response): Response {
  const response = new Response(answer.body, answer);
  const { headers } = response;
  for (const name of ORIGIN_WIDE_HEADERS) headers.delete(name);
  // With nosniff, no page can then load it as a script or a worker.
  if (/script/i.test(headers.get('content-type') ?? '')) headers.set('content-type', 'text/plain; charset=utf-8');
  headers.set('content-security-policy', POLICY);
  headers.set('x-content-type-options', 'nosniff');
  return response;
}

function withoutSignIn(original: Request, access: PluginRoute['access']): Request {
  const request = new Request(original, { headers: new Headers(original.headers) });
  request.headers.delete('cookie');
  if (access !== 'public') request.headers.delete('authorization');
  return request;
}

export function routesOf({ name, routes = [] }: Plugin): Route[] {
  return routes.map((own) =>
    route({
      method: own.method,
      path: `/plugins/${name}${own.path}`,
      access: own.access,
      async handle({ env, request, requester, params }) {
        const context = {
          ...pluginHost(env, outboundFor(env).fetch),
          params: params as Record<string, string>,
          workspaceId: requester?.workspaceId,
        };
        return confined(await own.handle(withoutSignIn(request, own.access), context));
      },
    }),
  );
}

export const pluginRoutes = plugins.flatMap(routesOf);
