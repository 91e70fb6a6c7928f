import { expect, test } from 'vitest';
import { reply } from '../../../plugins/_sdk/testing/kit.ts';
import { n8nFile, n8nNode, said } from './testing/files.ts';
import { convert, convertWhole, fileWith, resolve, runNode } from './testing/steps.ts';

const json = { id: 7, name: 'Ann, "A" (x)', email: 'ann@example.com', phone: '+1(555)010-0100' };
const [id, name, email, phone] = Object.keys(json).map((key) => `={{ $json.${key} }}`);
const ANSWER = { id: 'made' };
const fields = (key, values) => ({
  fieldValues: Object.entries(values).map(([field, fieldValue]) => ({ [key]: field, fieldValue })),
});
const filters = (...rows) => ({
  conditions: rows.map(([keyName, condition, keyValue]) => ({ keyName, condition, keyValue })),
});

/** A node, the request that it has to make, the service's answer, and the items that n8n makes of that. */
const REQUESTS = [
  [
    ['supabase', 1, { tableId: 'people', dataToSend: 'autoMapInputData', inputsToIgnore: 'id, phone, email' }],
    'POST /rest/v1/people',
    { body: { name: json.name } },
    [ANSWER],
  ],
  [
    [
      'supabase',
      1,
      {
        tableId: 'people',
        operation: 'update',
        filters: filters(['id', 'eq', id]),
        fieldsUi: fields('fieldId', { name }),
      },
    ],
    'PATCH /rest/v1/people',
    { query: { id: 'eq.7' }, body: { name: json.name } },
    [ANSWER],
  ],
  [
    [
      'supabase',
      1,
      { tableId: 'people', operation: 'getAll', filters: filters(['name', 'eq', name], ['age', 'is', 'null']) },
    ],
    'GET /rest/v1/people',
    { query: { or: '(name.eq."Ann, \\"A\\" (x)",age.is.null)', limit: '50' } },
    [ANSWER],
  ],
  [
    [
      'supabase',
      1,
      { tableId: 'people', operation: 'delete', filterType: 'string', filterString: '=id=eq.{{ $json.id }}' },
    ],
    'DELETE /rest/v1/people',
    { query: { id: 'eq.7' } },
    [ANSWER],
  ],
  [
    ['nocoDb', 3, { table: 'm1', operation: 'create', fieldsUi: fields('fieldName', { Mail: email }) }],
    'POST /api/v2/tables/m1/records',
    { body: [{ Mail: json.email }] },
    [{ Id: 3 }],
    [{ Id: 3, Mail: json.email }],
  ],
  [
    ['nocoDb', 3, { table: 'm1', operation: 'getAll', limit: 2, options: { where: '(a,eq,1)' } }],
    'GET /api/v2/tables/m1/records',
    { query: { limit: '2', where: '(a,eq,1)' } },
    { list: [ANSWER] },
  ],
  [
    ['baserow', 1, { tableId: 5, returnAll: true }],
    'GET /api/database/rows/table/5/',
    { query: { user_field_names: 'true', size: '200' } },
    { results: [ANSWER], next: null },
  ],
  [
    ['wordpress', 1, { title: name, additionalFields: { status: 'draft', authorId: 2 } }],
    'POST /wp-json/wp/v2/posts',
    { body: { title: json.name, status: 'draft', author: 2 } },
  ],
  [
    ['wordpress', 1, { operation: 'update', postId: id, updateFields: { tags: [1] } }],
    'POST /wp-json/wp/v2/posts/7',
    { body: { tags: [1] } },
  ],
  [
    ['wordpress', 1, { operation: 'getAll', returnAll: true }],
    'GET /wp-json/wp/v2/posts',
    { query: { per_page: '100' } },
    [ANSWER],
  ],
  [['twitter', 2, { text: name }], 'POST /2/tweets', { body: { text: json.name } }, { data: ANSWER }],
  [
    ['microsoftOutlook', 2, { toRecipients: email, subject: 'Hi', bodyContent: name }],
    'POST /v1.0/me/sendMail',
    {
      body: {
        message: {
          subject: 'Hi',
          body: { content: json.name, contentType: 'Text' },
          toRecipients: [{ emailAddress: { address: json.email } }],
        },
        saveToSentItems: true,
      },
    },
    null,
    [{ success: true }],
  ],
  [
    ['hunter', 1, { operation: 'emailVerifier', email }],
    'GET /v2/email-verifier',
    { query: { email: json.email } },
    { data: ANSWER },
  ],
  [['openWeatherMap', 1, { cityName: 'Köln' }], 'GET /data/2.5/weather', { query: { q: 'Köln', units: 'metric' } }],
  [
    ['mailgun', 1, { fromEmail: 'a@example.com', toEmail: email, text: name }],
    'POST /messages',
    { body: { from: 'a@example.com', to: json.email, text: json.name } },
  ],
  [
    [
      'sendGrid',
      1,
      { resource: 'mail', fromEmail: 'a@example.com', toEmail: email, subject: 'Hi', contentValue: name },
    ],
    'POST /v3/mail/send',
    {
      body: {
        personalizations: [{ to: [{ email: json.email }], subject: 'Hi' }],
        from: { email: 'a@example.com' },
        content: [{ type: 'text/plain', value: json.name }],
      },
    },
    reply(202, null, { 'x-message-id': 'm1' }),
    [{ messageId: 'm1' }],
  ],
  [
    ['trello', 1, { listId: 'l1', name, description: 'More' }],
    'POST /1/cards',
    { body: { idList: 'l1', name: json.name, desc: 'More' } },
  ],
  [
    ['googleTasks', 1, { task: 'l1', title: name, additionalFields: { notes: 'Soon' } }],
    'POST /tasks/v1/lists/l1/tasks',
    { body: { title: json.name, notes: 'Soon' } },
  ],
  [
    ['whatsApp', 1, { operation: 'send', phoneNumberId: '12', recipientPhoneNumber: phone, textBody: name }],
    'POST /12/messages',
    {
      body: {
        messaging_product: 'whatsapp',
        to: '15550100100',
        type: 'text',
        text: { body: json.name, preview_url: false },
      },
    },
  ],
  [
    ['whatsApp', 1, { phoneNumberId: '12', recipientPhoneNumber: '1', template: 'hello|en_US' }],
    'POST /12/messages',
    {
      body: {
        messaging_product: 'whatsapp',
        to: '1',
        type: 'template',
        template: { name: 'hello', language: { code: 'en_US' } },
      },
    },
  ],
  [['whatsApp', 1, { resource: 'media', operation: 'mediaUrlGet', mediaGetId: id }], 'GET /7', {}],
  [
    ['twilio', 1, { from: '+1', to: '+2', toWhatsapp: true, message: name }],
    'POST /Messages.json',
    { body: { From: 'whatsapp:+1', To: 'whatsapp:+2', Body: json.name } },
  ],
  [
    ['mattermost', 1, { channelId: 'c1', message: name, attachments: [] }],
    'POST /api/v4/posts',
    { body: { channel_id: 'c1', message: json.name } },
  ],
  [
    [
      'openAi',
      1.1,
      { resource: 'chat', chatModel: 'small', prompt: { messages: [{ content: name }] }, options: { maxTokens: 9 } },
    ],
    'POST /chat/completions',
    { body: { model: 'small', messages: [{ role: 'user', content: json.name }], max_tokens: 9 } },
    { choices: [ANSWER] },
  ],
  [
    [
      'github',
      1,
      {
        owner: { __rl: true, mode: 'url', value: 'https://github.com/acme' },
        repository: 'web',
        title: name,
        labels: [{ label: 'bug' }],
      },
    ],
    'POST /repos/acme/web/issues',
    { body: { title: json.name, body: '', labels: ['bug'], assignees: [] } },
  ],
  [
    [
      'airtable',
      1,
      {
        operation: 'update',
        application: 'app1',
        table: 'My people',
        id: 'rec1',
        updateAllFields: false,
        fields: ['email'],
      },
    ],
    'PATCH /v0/app1/My%20people',
    { body: { records: [{ id: 'rec1', fields: { email: json.email } }] } },
    { records: [ANSWER] },
  ],
  [
    ['airtable', 1, { operation: 'list', application: 'app1', table: 'People', additionalOptions: { view: 'New' } }],
    'GET /v0/app1/People',
    { query: { view: 'New' } },
    { records: [ANSWER] },
  ],
  [
    ['jira', 1, { project: '10', issueType: id, summary: name, additionalFields: { labels: ['bug'] } }],
    'POST /rest/api/2/issue',
    { body: { fields: { project: { id: '10' }, issuetype: { id: '7' }, summary: json.name, labels: ['bug'] } } },
  ],
  [
    ['asana', 1, { name, workspace: '1', otherProperties: { notes: 'More' } }],
    'POST /api/1.0/tasks',
    { body: { data: { name: json.name, workspace: '1', notes: 'More' } } },
    { data: ANSWER },
  ],
  [
    ['clickUp', 1, { team: '1', list: '2', name, additionalFields: { content: 'More' } }],
    'POST /api/v2/list/2/task',
    { body: { name: json.name, content: 'More' } },
  ],
  [
    ['reddit', 1, { operation: 'search', subreddit: 'tea', keyword: name, limit: 1 }],
    'GET /r/tea/search.json',
    { query: { q: json.name, restrict_sr: 'true', limit: '1' } },
    { data: { children: [{ data: ANSWER }, { data: {} }] } },
  ],
  [
    ['reddit', 1, { operation: 'getAll', subreddit: 'tea', filters: { category: 'new' } }],
    'GET /r/tea/new.json',
    { query: { limit: '100' } },
    { data: { children: [{ data: ANSWER }] } },
  ],
  [
    ['wooCommerce', 1, { resource: 'order', operation: 'getAll', returnAll: true, options: { status: 'completed' } }],
    'GET /wp-json/wc/v3/orders',
    { query: { per_page: '100', status: 'completed' } },
    [ANSWER],
  ],
  [['wooCommerce', 1, { operation: 'get', productId: id }], 'GET /wp-json/wc/v3/products/7', {}],
  [
    ['shopify', 1, { resource: 'product', operation: 'getAll', limit: 2 }],
    'GET /products.json',
    { query: { limit: '2' } },
    { products: [ANSWER] },
  ],
  [
    ['serpApi', 1, { q: name, operation: 'google_news' }, { type: 'n8n-nodes-serpapi.serpApi' }],
    'GET /search.json',
    { query: { engine: 'google_news', q: json.name } },
  ],
];

for (const [node, route, { query = {}, body }, answer = ANSWER, expected = [ANSWER]] of REQUESTS) {
  test(`${node[0]} makes the request ${route}`, async () => {
    const { calls, items } = await runNode(n8nNode(...node), { json, answer });
    expect(calls.map((call) => [`${call.method} ${call.path}`, call.query, call.body])).toEqual([[route, query, body]]);
    expect(items).toEqual(expected);
  });
}

test('Supabase reads all pages', async () => {
  const rows = [{ n: 1 }, { n: 2 }, { n: 3 }];
  const answer = ({ query: { offset = 0 } }) => rows.slice(Number(offset), Number(offset) + 2);
  const node = n8nNode('supabase', 1, { operation: 'getAll', returnAll: true, tableId: 'people', filterType: 'none' });
  expect((await runNode(node, { answer })).items).toEqual(rows);
});

test('services without credentials get a connection each', () => {
  const nodes = { Post: n8nNode('mattermost', 1, { channelId: 'c' }), Ask: n8nNode('openAi', 1, { resource: 'chat' }) };
  const { document } = convertWhole(n8nFile(nodes, 'In > Post > Ask'));
  expect(document.nodes.flatMap(({ connection }) => connection ?? [])).toEqual(['mattermost', 'open-ai']);
});

test("a Baserow row is written by its fields' ids, and given by their names", async () => {
  const node = n8nNode('baserow', 1, {
    operation: 'update',
    tableId: 5,
    rowId: id,
    fieldsUi: fields('fieldId', { 41: email }),
  });
  const answer = ({ method }) =>
    method === 'GET' ? [{ id: 41, name: 'Mail' }] : { id: 7, order: '1.0', field_41: json.email };
  const { calls, items } = await runNode(node, { json, answer });
  expect(calls[1]).toMatchObject({
    method: 'PATCH',
    path: '/api/database/rows/table/5/7/',
    body: { field_41: json.email },
  });
  expect(items).toEqual([{ id: 7, order: '1.0', Mail: json.email }]);
});

test('an Airtable record is found by a column, and then updated by its id', async () => {
  const columns = { matchingColumns: ['Name'], value: { Name: name, Count: 2 } };
  const node = n8nNode('airtable', 2.1, { operation: 'update', base: 'app1', table: 'People', columns });
  const answer = ({ method }) => ({ records: [method === 'GET' ? { id: 'rec1' } : ANSWER] });
  const { calls, items } = await runNode(node, { json, answer });
  expect(calls[0].query.filterByFormula).toBe('AND({Name} = "Ann, \\"A\\" (x)")');
  expect(calls[1].body).toEqual({ records: [{ id: 'rec1', fields: { Name: json.name, Count: 2 } }] });
  expect(items).toEqual([ANSWER]);
});

test.each([
  ['supabase', 1, { operation: 'delete', tableId: 'people' }, 'which rows'],
  ['supabase', 1, { operation: 'delete', tableId: 'people', filterType: 'none' }, 'filterType'],
  ['twitter', 2, { text: 'Hi', additionalFields: { attachments: '1' } }, 'attachments'],
  ['whatsApp', 1, { operation: 'send', messageType: 'audio' }, 'audio'],
  ['googleSheets', 2, { sheetId: 's', range: 'A2:C9' }, 'A2:C9'],
  ['postgres', 2.6, { operation: 'select', table: 't', where: { values: [{ column: 'a', condition: '!=' }] } }, '!='],
  ['perplexity', 1, { options: { searchRecency: 'day' } }, 'searchRecency'],
])('%s is blocked where it would behave differently', (kind, version, parameters, cause) => {
  expect(said(convert(fileWith(n8nNode(kind, version, parameters))).findings.blocked)).toContain(cause);
});

function toolOf(Tool) {
  const nodes = {
    In: n8nNode('lc.chatTrigger', 1.1),
    Agent: n8nNode('lc.agent', 2),
    Model: n8nNode('lc.lmChatOpenAi', 1.2, { model: 'small' }),
    Tool,
  };
  const { document } = convertWhole(n8nFile(nodes, 'In > Agent, Model >ai_languageModel> Agent, Tool >ai_tool> Agent'));
  const configOf = (wanted) => document.nodes.find(({ type }) => type === wanted).config;
  return {
    ...configOf('ai/agent').tools[0],
    request: (input) => resolve(configOf('http/request'), { tool: { input } }),
  };
}

test("the placeholders of an HTTP tool become its arguments, and the model's text stays text", () => {
  const { input, request } = toolOf(
    n8nNode('lc.toolHttpRequest', 1.1, {
      method: 'POST',
      url: 'https://service.test/people/{who}',
      sendQuery: true,
      parametersQuery: {
        values: [
          { name: 'page', valueProvider: 'modelOptional' },
          { name: 'v', valueProvider: 'fieldValue', value: '2' },
        ],
      },
      sendBody: true,
      specifyBody: 'json',
      jsonBody: '{ "note": "For {who}", "bare": {who}, "count": {count}}',
      placeholderDefinitions: { values: [{ name: 'count', description: 'How many', type: 'number' }] },
    }),
  );
  expect(input.properties).toEqual({
    who: { type: 'string' },
    page: { type: 'string' },
    count: { type: 'number', description: 'How many' },
  });
  expect(input.required.toSorted()).toEqual(['count', 'who']);
  expect(request({ who: 'a/"b"', count: 2 })).toEqual({
    url: 'https://service.test/people/a%2F%22b%22',
    method: 'POST',
    query: { v: '2' },
    body: { note: 'For a/"b"', bare: 'a/"b"', count: 2 },
  });
});

test('the search tool asks for what the model wrote, and gives it the results', () => {
  const { request, result } = toolOf(n8nNode('lc.toolSerpApi', 1, { options: { gl: 'de' } }));
  expect(request({ input: 'tides' })).toEqual({ url: 'search.json', query: { q: 'tides', gl: 'de' } });
  const found = { title: 'Tides', link: 'https://service.test', snippet: 'Twice a day' };
  const steps = { tool: { body: { organic_results: [{ ...found, position: 1 }] } } };
  expect(resolve(result, { steps })).toEqual({ results: [found] });
});
