import { strFromU8, unzipSync } from 'fflate';
import { beforeAll, describe, expect, test } from 'vitest';
import { makeKey, makeUser, makeWorkspace } from '../testing/accounts.ts';
import { send } from '../testing/app.ts';
import { MARK, makePrivateWorkspace } from '../testing/private-workspace.ts';
import { app, routes } from './app.ts';

const nameOf = ({ method, path }) => `${method.toUpperCase()} ${path}`;
const namesWhere = (isChosen) => routes.filter(isChosen).map(nameOf).sort();
const guarded = routes.filter(({ access }) => access !== 'public');

/** A public route does its own checking. Say here what that is. */
const PUBLIC = {
  'ALL /hooks/{workflowId}/{nodeId}': "The trigger's own `auth` decides",
  'POST /hooks/services/{source}': "The trigger's plugin checks the secret that it registered",
  'GET /forms/{workflowId}/{nodeId}': 'A hosted form is for anyone with its address',
  'POST /forms/{workflowId}/{nodeId}': 'A hosted form is for anyone with its address',
  'GET /api/chats/{workflowId}/{nodeId}/{conversation}': "The trigger's `access` decides, and the name is a secret",
  'POST /api/chats/{workflowId}/{nodeId}/{conversation}/messages': "The trigger's `access` decides",
  'GET /api/chats/{workflowId}/{nodeId}/{conversation}/messages/{id}/reply': 'The run must belong to the conversation',
  'POST /api/chats/{workflowId}/{nodeId}/{conversation}/messages/{id}/decision': "The trigger's `approvals` decides",
  'ALL /wait/{runId}/{token}': 'The token is signed for one step of one run',
  'GET /files/{token}/{name}': 'The token belongs to a file that a step made public',
  'GET /share/{token}': 'The token belongs to a share link',
  'GET /share/{token}/preview.png': 'The token belongs to a share link',
  'GET /api/shared/{token}': 'The token belongs to a share link',
  'GET /api/oauth/callback': 'It takes the state of a consent, once, and from the sign-in that began it',
  'GET /api/health': 'It holds no data',
  'GET /api/openapi.json': 'It holds no data',
  'ALL /api/auth/*': 'Signing in. auth/endpoints.ts lists what is open',
  'ALL /mcp': 'It takes a key or an OAuth token, and each tool states its own rule',
  'ALL /.well-known/oauth-protected-resource/*': 'It holds no data',
  'ALL /.well-known/oauth-authorization-server/*': 'It holds no data',
  'ALL /api/auth/oauth2/register': 'A client that has only registered can do nothing',
  'GET /api/auth/oauth2/authorize': 'It gives a code only for what the signed-in member has granted',
  'ALL /api/auth/oauth2/token': 'It takes a code or a refresh token',
  'ALL /api/auth/oauth2/revoke': 'It takes the token that it ends',
  'GET /api/session': 'It describes the caller alone',
  'POST /api/setup': 'It takes the set-up token, once',
  'POST /api/invitations/read': "It takes the invitation's token",
  'POST /api/reset-links/use': "It takes the link's token",
  'POST /api/invitations/accept': 'It takes a sign-in, but no workspace yet',
  'POST /api/workspaces': 'It takes a sign-in, but no workspace yet',
  'PUT /api/session/workspace': 'It takes a sign-in, and checks the membership',
};

/** Routes that a viewer may call though they are not GET, and why that is harmless. */
const READ_WITH_BODY = {
  'POST /api/grants': 'A client gets no more than the role of the member who lets it in',
  'DELETE /api/grants/{clientId}': "It ends the caller's own grant alone",
  'POST /api/runs/{id}/steps/{key}/decision': 'It asks for write access of all but those whom the approval names',
  'POST /api/form-preview': 'It stores nothing and runs nothing',
  'POST /api/validate': 'It stores nothing and runs nothing',
  'POST /api/workspace/leave': 'It removes the caller alone',
};

/** All that a trigger key can call. None may answer with data. */
const TRIGGERING = ['POST /api/runs/{id}/events/{name}', 'POST /api/topics/{name}', 'POST /api/workflows/{id}/runs'];

/** All that a guest can change. None may run anything or call out. */
const DRAFTING = [
  'DELETE /api/workflows/{id}',
  'PATCH /api/workflows/{id}',
  'POST /api/import',
  'POST /api/import/convert',
  'POST /api/workflows',
  'PUT /api/workflows/{id}',
  'PUT /api/workflows/{id}/import-report',
];

const FIRST_WORKSPACE_ONLY = ['POST /api/encryption/rotate'];

describe('every route has a stated rule', () => {
  test('the app serves nothing but the listed routes', () => {
    const served = app.routes.filter(({ path }) => path !== '/*');
    expect(served.map(({ handler }) => routes.findIndex(({ serve }) => serve === handler))).toEqual([...routes.keys()]);
    expect(
      namesWhere(({ access }) => !['public', 'trigger', 'read', 'draft', 'write', 'manage'].includes(access)),
    ).toEqual([]);
  });

  test('what needs less than an editor is listed here', () => {
    expect(namesWhere(({ access }) => access === 'public')).toEqual(Object.keys(PUBLIC).sort());
    expect(namesWhere(({ access, method }) => access === 'read' && method !== 'get')).toEqual(
      Object.keys(READ_WITH_BODY).sort(),
    );
    expect(namesWhere(({ access }) => access === 'trigger')).toEqual(TRIGGERING);
    expect(namesWhere(({ access }) => access === 'draft')).toEqual(DRAFTING);
  });
});

const QUERIES = {
  '/api/workflows/{id}/export': '?target=cloudflare',
  '/api/workflows/{id}/code': '?target=cloudflare',
};

async function call({ method, path }, headers, fillIn = () => 'x', body = undefined) {
  const filled = path.replace(/([^/]*)\/\{(\w+)\}/g, (_, before, name) => `${before}/${fillIn(before, name)}`);
  const { status, bytes, text } = await send(filled + (QUERIES[path] ?? ''), {
    method: method === 'all' ? 'POST' : method.toUpperCase(),
    headers: path.endsWith('/live') ? { ...headers, upgrade: 'websocket' } : headers,
    body: body && JSON.stringify(body),
  });
  const files = text.startsWith('PK') && Object.values(unzipSync(bytes));
  return { status, text: files ? files.map((file) => strFromU8(file)).join() : text };
}

describe('each caller gets through where the rule says, and nowhere else', () => {
  const member = (role) => (owner) => makeUser({ role, workspaceId: owner.workspaceId });
  const key = (scope) => (owner) => makeKey(scope, owner);

  test.each([
    ['no credential', {}],
    ['a wrong key', { authorization: 'Bearer wrong' }],
    ['a forged cookie', { cookie: '__Secure-runnel.session_token=forged.forged' }],
  ])('%s', async (_, headers) => {
    for (const route of guarded) expect((await call(route, headers)).status, nameOf(route)).toBe(401);
  });

  test.each([
    ['a viewer', member('viewer'), ['read']],
    ['a guest', member('guest'), ['read', 'draft']],
    ['an editor', member('editor'), ['trigger', 'read', 'draft', 'write']],
    ['an owner', member('owner'), ['trigger', 'read', 'draft', 'write', 'manage']],
    ['a trigger key', key('trigger'), ['trigger']],
    ['a read key', key('read'), ['read']],
    ['a write key', key('write'), ['trigger', 'read', 'draft', 'write']],
  ])('%s', async (_, make, allowed) => {
    const { headers } = await make(await makeWorkspace());
    for (const route of guarded) {
      const { status } = await call(route, headers);
      const isAllowed = allowed.includes(route.access) && !FIRST_WORKSPACE_ONLY.includes(nameOf(route));
      if (isAllowed) expect([401, 403, 500], nameOf(route)).not.toContain(status);
      else expect(status, nameOf(route)).toBe(403);
    }
  });

  test('no key stands in for a sign-in', async () => {
    const { headers } = await makeKey('write');
    const bodies = {
      '/api/workspaces': { name: 'New' },
      '/api/session/workspace': { id: 'main' },
      '/api/invitations/accept': { token: 'x' },
    };
    for (const route of routes.filter((route) => PUBLIC[nameOf(route)]?.includes('takes a sign-in')))
      expect((await call(route, headers, undefined, bodies[route.path])).status, nameOf(route)).toBe(401);
  });
});

describe('an owner of another workspace, who knows every id', () => {
  /** Bodies that pass validation, so that it is the workspace that refuses. */
  const BODIES = {
    'PUT /api/workflows/{id}': { revision: 1, document: { nodes: [] } },
    'PUT /api/workflows/{id}/import-report': { report: null },
    'PATCH /api/workflows/{id}': { enabled: false },
    'PATCH /api/workflows/{id}/triggers/{node}': { enabled: false },
    'POST /api/workflows/{id}/preview': { value: '{{ trigger }}' },
    'POST /api/runs/{id}/steps/{key}/decision': { approved: true },
    'PUT /api/connections/{name}': { values: { token: 'theirs', baseUrl: 'https://elsewhere.test' } },
    'PUT /api/store/{key}': { value: 'theirs' },
    'PUT /api/variables/{name}': { value: 'theirs' },
    'PATCH /api/members/{id}': { role: 'viewer' },
  };
  /** These names mean something of the caller's own workspace, or of none. */
  const OWN_NAMES = [
    'POST /api/connection-types/{type}/test',
    'PUT /api/store/{key}',
    'DELETE /api/store/{key}',
    'PUT /api/variables/{name}',
    'DELETE /api/variables/{name}',
    'POST /api/topics/{name}',
    'GET /api/topics/{name}/messages',
  ];

  /** No two answers of these are alike. */
  const MOVING = ['/api/runs/{id}/live', '/api/deliveries', '/api/stats'];

  let theirs;
  beforeAll(async () => {
    theirs = await makePrivateWorkspace();
  });

  /** By the path's segment before the parameter. */
  function fillIn(before, name) {
    const values = {
      workflows: theirs.workflowId,
      versions: 1,
      triggers: 'hook',
      runs: theirs.runId,
      steps: { node: 'file', key: 'ask', agent: 'helper' }[name],
      events: 'go',
      files: encodeURIComponent(theirs.file.fileId),
      deliveries: theirs.deliveryId,
      connections: theirs.connection,
      'connection-types': 'http-bearer',
      variables: theirs.variable,
      store: theirs.variable,
      topics: theirs.topic,
      messages: theirs.messageId,
      members: theirs.member.id,
      keys: theirs.key.id,
      grants: 'a-client',
      invitations: theirs.invitation.id,
    };
    return values[before] ?? expect.fail(`Say what "${before}/{${name}}" names`);
  }

  async function readAll(headers) {
    const readable = guarded.filter(({ method, path }) => method === 'get' && !MOVING.includes(path));
    const answers = {};
    for (const route of readable) {
      const { status, text } = await call(route, headers, fillIn);
      expect(status, `${nameOf(route)}: ${text}`).toBe(200);
      answers[nameOf(route)] = text;
    }
    return answers;
  }

  test('finds nothing and changes nothing', async () => {
    const before = await readAll(theirs.owner.headers);
    const { headers } = await makeWorkspace();
    const ids = [theirs.workflowId, theirs.runId, theirs.member.id, theirs.key.id, theirs.invitation.id];
    for (const route of guarded) {
      const name = nameOf(route);
      const { status, text } = await call(route, headers, fillIn, BODIES[name]);
      expect(text, name).not.toContain(MARK);
      if (route.path.includes('{') && !OWN_NAMES.includes(name)) expect.soft(status, `${name}: ${text}`).toBe(404);
      else for (const id of ids) expect(text, name).not.toContain(id);
    }
    expect((await send(`/api/runs?workflow=${theirs.workflowId}`, { headers })).json.items).toEqual([]);
    expect((await send(`/api/deliveries?workflow=${theirs.workflowId}`, { headers })).json.items).toEqual([]);
    expect(await readAll(theirs.owner.headers)).toEqual(before);
  });
});
