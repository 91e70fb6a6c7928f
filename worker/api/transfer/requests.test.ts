import { expect, test } from 'vitest';
import { connectClient } from '../../mcp/testing/client.ts';
import { adminKey, api, connect, ok, outputOf } from '../../testing/app.ts';
import { node, workflow } from '../../testing/documents.ts';
import { fakeService } from '../../testing/service.ts';

async function runDraft({ config, connection }, input, secrets) {
  const name = connection && (await connect(connection.type, { ...connection.values, ...secrets }));
  await outputOf(workflow({ a: node('http/request', config, { connection: name }) }, 'start -> a'), input);
}

const FORM = 'application/x-www-form-urlencoded';

// Each row's right side is what curl 7.88 sends for those options.
test.each([
  ["-d a=1 --data-urlencode 'b=x&y é'", 'POST', '', FORM, 'a=1&b=x%26y+%C3%A9'],
  ["-d 'a[]=1' -d 'a[]=2'", 'POST', '', FORM, 'a[]=1&a[]=2'],
  [`-d '{"a": 1}'`, 'POST', '', FORM, '{"a": 1}'],
  [
    `--json '{"id":12345678901234567890,"n":1.50,"t":"{{ x }}"}'`,
    'POST',
    '',
    'application/json',
    '{"id":12345678901234567890,"n":1.50,"t":"{{ x }}"}',
  ],
  [`-X PATCH --json '{"a":null,"t":["{{ x }}"]}'`, 'PATCH', '', 'application/json', '{"a":null,"t":["{{ x }}"]}'],
  ["-X PUT -H 'Content-Type: text/xml' --data-binary '<a>{{ x }}</a>'", 'PUT', '', 'text/xml', '<a>{{ x }}</a>'],
  ['-G -d a=1 -d a=2 -d flag', 'GET', '?a=1&a=2&flag', undefined, ''],
])('the step for curl %s sends what curl does', async (options, method, search, type, text) => {
  const service = fakeService();
  await runDraft(await ok('POST', '/import/curl', { command: `curl ${service.url}/v1 -u ann:pw ${options}` }));
  const [call] = service.calls;
  expect(call).toMatchObject({ method, text, url: { pathname: '/v1', search } });
  expect([call.headers['content-type'], call.headers.authorization]).toEqual([type, `Basic ${btoa('ann:pw')}`]);
});

test("an OpenAPI operation's step sends its request, and MCP gives the same step", async () => {
  const service = fakeService();
  const document = `
swagger: '2.0'
host: ${new URL(service.url).host}
securityDefinitions: { key: { type: apiKey, in: query, name: key } }
paths:
  /pets/{id}:
    put:
      operationId: rename
      security: [{ key: [] }]
      consumes: [${FORM}]
      parameters:
        - { name: id, in: path, required: true, type: string }
        - { name: name, in: formData, required: true, type: string }`;
  expect((await ok('POST', '/import/openapi', { document })).operations).toMatchObject([{ id: 'PUT /pets/{id}' }]);
  const draft = await ok('POST', '/import/openapi', { document, operation: 'rename' });
  await runDraft(draft, { id: 'a/b', name: 'R&x' }, { value: 'pet-key' });
  expect(service.calls).toMatchObject([
    { method: 'PUT', text: 'name=R%26x', url: { href: `${service.url}/pets/a%2Fb?key=pet-key` } },
  ]);

  const { call } = await connectClient({ headers: adminKey });
  expect(await call('import_openapi', { document, operation: 'rename' })).toEqual(draft);
  expect(await call('import_curl', { command: 'curl -s' })).toMatchObject({
    isError: true,
    error: 'The command has no address',
  });
  expect((await api('POST', '/import/openapi', { document, operation: 'other' })).status).toBe(404);
});
