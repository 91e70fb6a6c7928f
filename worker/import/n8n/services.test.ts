import { expect, test } from 'vitest';
import { fakeGoogle } from '../../../plugins/_google/testing/fake-google.ts';
import { asks, mockModel, modelValues, resultsIn } from '../../../plugins/_models/testing/mock-model.ts';
import { connect, ok, send } from '../../testing/app.ts';
import { fakeService } from '../../testing/service.ts';
import { n8nFile, n8nNode, request, said, set } from './testing/files.ts';
import { importOne, itemsFrom } from './testing/runs.ts';

/** An import uses the connection that has its credential's name. */
const using = (name) => ({ credentials: { any: { id: '1', name } } });
const locator = (value, cachedResultName) => ({ __rl: true, mode: 'list', value, cachedResultName });

async function modelNode(script) {
  const model = mockModel('openai-compatible', script);
  const service = fakeService(({ url, headers, json }) => model.answer({ path: url.pathname, headers, body: json }));
  const name = await connect('openai-compatible', modelValues('openai-compatible', `${service.url}/v1`));
  return { requests: model.requests, node: n8nNode('lc.lmChatOpenAi', 1.2, { model: locator('small') }, using(name)) };
}

test('rows of a sheet are mailed, marked, and logged in one request', async () => {
  const google = fakeGoogle();
  const service = fakeService(google.answer);
  async function connected(type) {
    const name = await connect(type, google.valuesFor(type, service.url));
    await send(google.accounts.allow((await ok('POST', `/connections/${name}/authorize`)).url));
    return using(name);
  }
  const people = [
    ['Email', 'State'],
    ['ann@example.com', 'new'],
    ['bo@example.com', 'old'],
    ['cy@example.com', 'new'],
  ];
  const log = [['Who']];
  const documentId = locator(google.sheets.add('Leads', { People: people, Log: log }));
  const account = await connected('google-sheets');
  const sheets = (name, parameters) =>
    n8nNode('googleSheets', 4.5, { documentId, sheetName: locator('gid=0', name), ...parameters }, account);
  const email = "={{ $('Read').item.json.Email }}";
  const nodes = {
    Read: sheets('People', { filtersUI: { values: [{ lookupColumn: 'State', lookupValue: 'new' }] } }),
    Mail: n8nNode(
      'gmail',
      2.1,
      { sendTo: '={{ $json.Email }}', subject: 'Hello', message: '=<b>{{ $json.State }}</b>' },
      await connected('gmail'),
    ),
    Mark: sheets('People', {
      operation: 'update',
      columns: { mappingMode: 'defineBelow', matchingColumns: ['Email'], value: { Email: email, State: 'sent' } },
    }),
    Log: sheets('Log', { operation: 'append', columns: { mappingMode: 'defineBelow', value: { Who: email } } }),
  };
  const items = await itemsFrom([{}], n8nFile(nodes, 'In > Read > Mail > Mark > Log'));
  expect(items).toEqual([{ Who: 'ann@example.com' }, { Who: 'cy@example.com' }]);
  expect(google.gmail.sent.map(({ html }) => html.trim())).toEqual(['<b>new</b>', '<b>new</b>']);
  expect(people.map(([, state]) => state)).toEqual(['State', 'sent', 'old', 'sent']);
  expect(log).toEqual([['Who'], ['ann@example.com'], ['cy@example.com']]);
  expect(service.calls.filter(({ url }) => url.pathname.endsWith(':append'))).toHaveLength(1);
});

test('an agent runs for each item, and its tools see the item and the arguments', async () => {
  const weather = fakeService(({ url }) => ({ asked: url.search }));
  const model = await modelNode((asked, count) =>
    count % 2 === 1
      ? asks(['Get_weather', { city: 'Oslo' }], ['Sum', { input: '2^3 + 1' }])
      : resultsIn(asked).join(' '),
  );
  const queryParameters = {
    parameters: [
      { name: 'city', value: "={{ $fromAI('city', 'Where') }}" },
      { name: 'in', value: '={{ $json.unit }}' },
    ],
  };
  const nodes = {
    Agent: n8nNode('lc.agent', 2.2, { promptType: 'define', text: '=How warm in {{ $json.unit }}?' }),
    Model: model.node,
    'Get weather': {
      ...request(weather.url, { sendQuery: true, queryParameters }),
      type: 'n8n-nodes-base.httpRequestTool',
    },
    Sum: n8nNode('lc.toolCalculator', 1),
    Out: set({ said: "={{ $('In').item.json.unit }} {{ $json.output }}" }),
  };
  const file = n8nFile(
    nodes,
    'In > Agent > Out, Model >ai_languageModel> Agent, Get weather >ai_tool> Agent, Sum >ai_tool> Agent',
  );
  expect(await itemsFrom([{ unit: 'C' }, { unit: 'F' }], file)).toEqual([
    { said: 'C [{"asked":"?city=Oslo&in=C"}] 9' },
    { said: 'F [{"asked":"?city=Oslo&in=F"}] 9' },
  ]);
});

test("a chat answers with its agent's text, and remembers by the session", async () => {
  const nodes = {
    In: n8nNode('lc.chatTrigger', 1.1),
    Agent: n8nNode('lc.agent', 2.2),
    Model: n8nNode('lc.lmChatOpenAi', 1.2, { model: locator('small') }),
    Memory: n8nNode('lc.memoryBufferWindow', 1.3),
  };
  const { document, report } = await importOne(
    n8nFile(nodes, 'In > Agent, Model >ai_languageModel> Agent, Memory >ai_memory> Agent'),
  );
  expect(report.blocked).toEqual([]);
  expect(document).toMatchObject({
    nodes: [
      { type: 'trigger/chat' },
      { config: { prompt: '{{ trigger.message }}', memory: { key: '{{ trigger.sessionId }}', window: 5 } } },
    ],
    output: '{{ steps.agent.text }}',
  });
});

test('a chain with a parser gives the object under output', async () => {
  const model = await modelNode(() => '{"tags": ["a"]}');
  const nodes = {
    Chain: n8nNode('lc.chainLlm', 1.7, {
      promptType: 'define',
      text: '={{ $json.text }}',
      hasOutputParser: true,
      messages: { messageValues: [{ message: 'Tag it.' }] },
    }),
    Model: model.node,
    Parser: n8nNode('lc.outputParserStructured', 1.3, { jsonSchemaExample: '{"tags": ["x"]}' }),
  };
  const file = n8nFile(nodes, 'In > Chain, Model >ai_languageModel> Chain, Parser >ai_outputParser> Chain');
  expect(await itemsFrom([{ text: 'Hi' }], file)).toEqual([{ output: { tags: ['a'] } }]);
  expect(model.requests[0].instructions).toContain('Tag it.');
});

test("Airtable's search reads every page, and gives each record's fields", async () => {
  const airtable = fakeService(({ url, headers }) => {
    if (headers.authorization !== 'Bearer pat-12345' || url.pathname !== '/v0/app1/My%20table') return 403;
    const page = url.searchParams.get('offset');
    return {
      records: [
        { id: `rec${page ?? 1}`, createdTime: 'then', fields: { Asked: url.searchParams.get('filterByFormula') } },
      ],
      offset: page ? undefined : '2',
    };
  }, 'api.airtable.com');
  const name = await connect('http-bearer', { baseUrl: airtable.url, token: 'pat-12345' });
  const search = n8nNode(
    'airtable',
    2.1,
    { operation: 'search', base: locator('app1'), table: locator('My table'), filterByFormula: '={N} = {{ $json.n }}' },
    using(name),
  );
  expect(await itemsFrom([{ n: 3 }], n8nFile({ Search: search }, 'In > Search'))).toEqual([
    { id: 'rec1', createdTime: 'then', Asked: '{N} = 3' },
    { id: 'rec2', createdTime: 'then', Asked: '{N} = 3' },
  ]);
});

test('reading a field that a step here does not give is reported for a list, and blocked for one item', async () => {
  const nodes = {
    Say: n8nNode('telegram', 1.2, { chatId: '1', text: '*Hi* there' }),
    Out: set({ at: '={{ $json.result.date }}' }),
  };
  const { document, report } = await importOne(n8nFile(nodes, 'In > Say > Out'));
  expect(document.nodes[1].config).toMatchObject({ text: '**Hi** there', format: 'markdown' });
  expect(said(report.attention)).toMatch(/say: Its items no longer have result.date/);
  const single = await importOne(n8nFile({ ...nodes, In: n8nNode('manualTrigger', 1) }, 'In > Say > Out'));
  expect(said(single.report.blocked)).toMatch(/^out: It reads "date"/);
});

test('a node that no trigger leads to does not block the workflow', async () => {
  const { document, report } = await importOne(n8nFile({ Spare: n8nNode('lc.lmChatOpenAi', 1, { model: 'small' }) }));
  expect([report.blocked, document.nodes[1]]).toMatchObject([
    [],
    { disabled: true, config: { value: { model: 'small' } } },
  ]);
  expect(said(report.attention)).toMatch(/spare: No trigger leads to it/);
});

test('each item of a list keeps its own result of a step that comes before the main one', async () => {
  const service = fakeService(({ url, json }) =>
    Response.json(url.pathname.includes('/fields/') ? [{ id: 41, name: 'Mail' }] : { id: 1, order: '1.0', ...json }),
  );
  const account = using(
    await connect('http-header', { baseUrl: service.url, name: 'Authorization', value: 'Token test' }),
  );
  const fieldsUi = { fieldValues: [{ fieldId: 41, fieldValue: '={{ $json.email }}' }] };
  const Save = n8nNode('baserow', 1, { operation: 'create', tableId: 5, fieldsUi }, account);
  const items = await itemsFrom(
    [{ email: 'ann@example.com' }, { email: 'bo@example.com' }],
    n8nFile({ Save }, 'In > Save'),
  );
  expect(items.map(({ Mail }) => Mail)).toEqual(['ann@example.com', 'bo@example.com']);
});

test('NocoDB is read to its end for each item, and never past it', async () => {
  const service = fakeService(({ url }) => {
    const count = Number(url.searchParams.get('where'));
    const offset = Number(url.searchParams.get('offset'));
    if (url.pathname.endsWith('/count')) return Response.json({ count });
    if (offset >= count) return Response.json({ error: 'INVALID_OFFSET_VALUE' }, { status: 422 });
    return Response.json({ list: Array.from({ length: count }, (_, Id) => ({ Id })).slice(offset, offset + 100) });
  });
  const account = using(await connect('http-header', { baseUrl: service.url, name: 'xc-token', value: 'test-token' }));
  const Read = n8nNode(
    'nocoDb',
    3,
    { operation: 'getAll', returnAll: true, table: 'm1', options: { where: '={{ $json.size }}' } },
    account,
  );
  const items = await itemsFrom([{ size: 200 }, { size: 0 }, { size: 1 }], n8nFile({ Read }, 'In > Read'));
  expect(items.map(({ Id }) => Id)).toEqual([...Array(200).keys(), 0]);
});
