import { CLIENT, fakeAccounts } from './accounts.ts';
import { fakeCalendar } from './calendar.ts';
import { fakeDocs } from './docs.ts';
import { fakeDrive } from './drive.ts';
import { fakeGmail } from './gmail.ts';
import { googleError, refuse } from './refusals.ts';
import { fakeSheets } from './sheets.ts';

const BASE_PATHS = {
  'google-sheets': '/v4',
  'google-drive': '/drive/v3',
  'google-docs': '/v1',
  'google-calendar': '/calendar/v3',
  gmail: '/gmail/v1',
};

/** `GET /files/{id}` as a pattern for a method and a path. */
const patternOf = (route) => new RegExp(`^${route.replace(/\{(\w+)\}/g, '(?<$1>[^/:]+)')}$`);

function find(routes, { method, url }) {
  for (const [route, handle] of Object.entries(routes)) {
    const match = patternOf(route).exec(`${method} ${url.pathname}`);
    const entries = Object.entries(match?.groups ?? {}).map(([name, value]) => [name, decodeURIComponent(value)]);
    if (match) return { handle, params: Object.fromEntries(entries) };
  }
  return undefined;
}

/**
 * Google's accounts and APIs on one origin, with one user's data. It keeps state, and refuses what Google refuses.
 * Give `answer` to the plugin kit or to `fakeService`. For a browser, `startFakeGoogle` serves it on loopback.
 * `accessToken` is one that works without a consent, such as the kit's. `pageSize` makes every list's pages short.
 */
export function fakeGoogle({ accessToken, pageSize = 1000 } = {}) {
  const accounts = fakeAccounts();
  const drive = fakeDrive({ pageSize });
  const services = {
    drive,
    sheets: fakeSheets(drive),
    docs: fakeDocs(drive),
    calendar: fakeCalendar({ pageSize }),
    gmail: fakeGmail({ pageSize }),
  };
  const faults = [];

  function checkAccess(service, request) {
    const given = request.headers.authorization?.replace(/^Bearer /, '');
    if (given !== undefined && given === accessToken) return;
    const scopes = accounts.accessTokens.get(given);
    if (!scopes) refuse(401, 'Request had invalid authentication credentials.', 'authError');
    if (!service.scopesFor(request).some((scope) => scopes.includes(`https://www.googleapis.com/auth/${scope}`)))
      refuse(403, 'Request had insufficient authentication scopes.', 'insufficientPermissions');
  }

  async function respond(request) {
    for (const service of [accounts, ...Object.values(services)]) {
      const found = find(service.routes, request);
      if (!found) continue;
      if (service !== accounts) checkAccess(service, request);
      const answer = await found.handle({ ...request, params: found.params });
      return answer instanceof Response ? answer : Response.json(answer);
    }
    return googleError(404, `There is no ${request.method} ${request.url.pathname}`, 'notFound');
  }

  async function answer({ url, method, headers, bytes }) {
    const text = new TextDecoder().decode(bytes);
    const isJson = text && headers['content-type']?.includes('json') && !url.searchParams.has('upload_id');
    const query = Object.fromEntries(url.searchParams);
    const request = { url, method, headers, bytes, text, query, body: isJson ? JSON.parse(text) : undefined };
    const position = faults.findIndex(({ pattern }) => pattern.test(`${method} ${url.pathname}`));
    const [fault] = position < 0 ? [] : faults.splice(position, 1);
    if (fault?.response) return fault.response;
    const response = await respond(request).catch((thrown) =>
      thrown instanceof Response ? thrown : Promise.reject(thrown),
    );
    return fault ? googleError(503, 'The service is currently unavailable.', 'backendError') : response;
  }

  return {
    accounts,
    ...services,
    answer,
    /** The values of a connection of this type, when the fake is served at `origin`. */
    valuesFor: (type, origin) => ({
      ...CLIENT,
      baseUrl: origin + BASE_PATHS[type],
      authorizeUrl: `${origin}/o/oauth2/v2/auth`,
      tokenUrl: `${origin}/token`,
    }),
    /** The next request whose method and path match is refused, and has no effect. */
    failNext: (pattern, ...error) => faults.push({ pattern, response: googleError(...error) }),
    /** The next such request takes effect, and is answered with a 503. */
    loseNextAnswer: (pattern) => faults.push({ pattern }),
  };
}
