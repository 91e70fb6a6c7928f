import { callerByTokenOrKey, OAUTH_SCOPES } from '../../auth/oauth/tokens.ts';
import { browserOrigin } from '../../auth/origin.ts';
import { toErrorResponse } from '../../operations/errors.ts';
import type { Env } from '../../store/bindings.ts';
import { readJson, route } from '../routing/route.ts';

// What MCP clients call. None of these routes honours a cookie, so a client in a page of any origin may call them.

const RESOURCE_METADATA = '/.well-known/oauth-protected-resource';

const CORS = {
  'access-control-allow-origin': '*',
  'access-control-allow-methods': 'GET, POST',
  'access-control-allow-headers': 'authorization, content-type, mcp-protocol-version',
  'access-control-expose-headers': 'www-authenticate',
};

type Serve = (env: Env, request: Request) => Promise<Response>;

const oauth = () => import('../../auth/oauth/endpoints.ts');

const notAllowed = (allow: string) => new Response(null, { status: 405, headers: { allow } });

const forAnyOrigin = (path: string, serve: Serve) =>
  route({
    method: 'all',
    path,
    access: 'public',
    async handle({ env, request }) {
      if (request.method === 'OPTIONS') return new Response(null, { status: 204, headers: CORS });
      const answer = await serve(env, request).catch(toErrorResponse);
      const response = new Response(answer.body, answer);
      for (const [name, value] of Object.entries(CORS)) response.headers.set(name, value);
      if (response.status === 401 && path === '/mcp') {
        const metadata = `${browserOrigin(env, request)}${RESOURCE_METADATA}/mcp`;
        response.headers.set('www-authenticate', `Bearer resource_metadata="${metadata}"`);
      }
      return response;
    },
  });

const only =
  (method: string, serve: Serve): Serve =>
  async (env, request) =>
    request.method === method ? serve(env, request) : notAllowed(method);

const mcp: Serve = async (env, request) => {
  const requester = { ...(await callerByTokenOrKey(env, request)), env, origin: new URL(request.url).origin };
  // The server never speaks first, so it has no stream to GET and no session to DELETE.
  if (request.method !== 'POST') return notAllowed('POST');
  const message = await readJson(request);
  return (await import('../../mcp/server.ts')).serveMcp(requester, request, message);
};

const describeResource = only('GET', async (env, request) => {
  const origin = browserOrigin(env, request);
  return Response.json({
    resource: `${origin}/mcp`,
    resource_name: 'Runnel',
    authorization_servers: [`${origin}/api/auth`],
    scopes_supported: OAUTH_SCOPES,
    bearer_methods_supported: ['header'],
  });
});

const describeServer = only('GET', async (env, request) => (await oauth()).describeServer(env, request));
const serveTokens = only('POST', async (env, request) => (await oauth()).serveTokens(env, request));
const register = only('POST', async (env, request) => (await oauth()).register(env, request));

/** These come before the route that takes the rest of /api/auth. */
export const mcpRoutes = [
  forAnyOrigin('/mcp', mcp),
  // The wildcard also takes the form with the resource's or the issuer's path after it.
  forAnyOrigin(`${RESOURCE_METADATA}/*`, describeResource),
  forAnyOrigin('/.well-known/oauth-authorization-server/*', describeServer),
  forAnyOrigin('/api/auth/oauth2/register', register),
  forAnyOrigin('/api/auth/oauth2/token', serveTokens),
  forAnyOrigin('/api/auth/oauth2/revoke', serveTokens),
];
