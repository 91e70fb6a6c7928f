import { expect, test } from 'vitest';
import { fakeGoogle } from '../../../plugins/_google/testing/fake-google.ts';
import { TEST_KEY, TEST_URL } from '../../../plugins/_sdk/testing/kit.ts';
import { createFakeGitHub } from '../../../plugins/github/testing/fake.ts';
import { createFakeSlack } from '../../../plugins/slack/testing/fake.ts';
import { n8nNode } from './testing/files.ts';
import { convertWhole, fileWith, runNode } from './testing/steps.ts';

function withGoogle(type, kind) {
  const google = fakeGoogle({ accessToken: TEST_KEY });
  const options = { answer: google.answer, connection: google.valuesFor(type, TEST_URL) };
  return {
    google,
    run: (version, parameters, json) => runNode(n8nNode(kind, version, parameters), { ...options, json }),
  };
}

test('early Sheets nodes read, look up, add and update within their range', async () => {
  const { google, run } = withGoogle('google-sheets', 'googleSheets');
  const people = [
    ['id', 'Name', 'Note'],
    [1, 'Ann', 'x'],
  ];
  const place = { sheetId: google.sheets.add('Leads', { 'My people': people }), range: "'My people'!A:B" };
  const itemsOf = async (parameters, json) => (await run(2, { ...place, ...parameters }, json)).items;
  expect(await itemsOf({ operation: 'append' }, { id: 2, Name: 'Bo', other: true })).toEqual([
    { id: 2, Name: 'Bo', other: true },
  ]);
  await itemsOf({ operation: 'update' }, { id: 1, Name: 'Anna' });
  await itemsOf({ operation: 'upsert' }, { id: 3, Name: 'Cy' });
  expect(await itemsOf({})).toEqual([
    { id: 1, Name: 'Anna' },
    { id: 2, Name: 'Bo' },
    { id: 3, Name: 'Cy' },
  ]);
  expect(await itemsOf({ operation: 'lookup', lookupColumn: 'Name', lookupValue: 'Bo' })).toEqual([
    { id: 2, Name: 'Bo' },
  ]);
  expect(await itemsOf({ operation: 'lookup', lookupColumn: 'Name', lookupValue: 'Di' })).toEqual([]);
});

test('the first Gmail node sends to its list of addresses', async () => {
  const { google, run } = withGoogle('gmail', 'gmail');
  const parameters = {
    resource: 'message',
    toList: ['={{ $json.to }}', 'bo@example.com'],
    subject: 'Hi',
    message: 'Plain',
    includeHtml: true,
    htmlMessage: '<b>Rich</b>',
  };
  const { inputs } = await run(1, parameters, { to: 'ann@example.com' });
  expect(inputs[0].to).toHaveLength(2);
  expect(google.gmail.sent.map(({ text, html }) => [text.trim(), html.trim()])).toEqual([['Plain', '<b>Rich</b>']]);
});

test('early Drive nodes make a folder, upload and download, and a later one renames', async () => {
  const { run } = withGoogle('google-drive', 'googleDrive');
  const [folder] = (await run(2, { resource: 'folder', name: 'Notes' })).items;
  const [file] = (await run(1, { name: 'a.txt', fileContent: 'Grüße', parents: [folder.id] })).items;
  const renaming = await run(3, { operation: 'update', fileId: file.id, newUpdatedFileName: 'b.txt' });
  expect(renaming.items).toMatchObject([{ id: file.id, name: 'b.txt', parents: [folder.id] }]);
  const { files } = await run(1, { operation: 'download', fileId: file.id });
  expect(await new Response(await files.open({ fileId: `kept-${'1'.padStart(24, '0')}` })).text()).toBe('Grüße');
});

test('a file on GitHub is created only once, edited and read', async () => {
  const github = createFakeGitHub();
  const connection = { apiKey: github.token, token: github.token };
  const place = { resource: 'file', owner: 'acme', repository: 'web', filePath: '=docs/{{ $json.name }}.md' };
  const run = (parameters) =>
    runNode(n8nNode('github', 1.1, { ...place, ...parameters }), {
      answer: github.answer,
      connection,
      json: { name: 'März #1' },
    });
  await run({ fileContent: 'One', commitMessage: 'Add' });
  await expect(run({ fileContent: 'Lost', commitMessage: 'Add' })).rejects.toThrow('422');
  expect(String(github.files.get('docs/März #1.md'))).toBe('One');
  const edit = await run({ operation: 'edit', fileContent: 'Two', commitMessage: 'Change' });
  expect(edit.items).toMatchObject([{ commit: { sha: 'commit-2' } }]);
  const [{ content }] = (await run({ operation: 'get', asBinaryProperty: false })).items;
  expect(atob(content)).toBe('Two');
  expect((await run({ operation: 'get' })).items).toEqual([{ name: 'März #1' }]);
});

test('text is uploaded to Slack as a file', async () => {
  const slack = createFakeSlack();
  const options = { channelIds: ['C100'], fileName: 'a.txt', initialComment: 'Here' };
  const node = n8nNode('slack', 2.1, { resource: 'file', fileContent: 'Hello', options });
  const { items } = await runNode(node, { answer: slack.answer, connection: { apiKey: slack.token } });
  expect(slack.files.get(items[0].id)).toMatchObject({ name: 'a.txt', content: 'Hello' });
});

test("Perplexity's answer is where later nodes look for it", async () => {
  const messages = { message: [{ role: 'system', content: 'Be brief' }, { content: 'Why?' }] };
  const output = { answer: 'Because', citations: [], sources: [], model: 'fast' };
  const { inputs, items } = await runNode(n8nNode('perplexity', 1, { messages }), { output });
  expect(inputs).toEqual([{ type: 'perplexity/ask', question: 'Why?', system: 'Be brief', model: 'sonar' }]);
  expect(items[0].choices[0].message.content).toBe('Because');
});

test('an MCP tool is called with its arguments', async () => {
  const parameters = {
    connectionType: 'http',
    operation: 'executeTool',
    toolName: 'find',
    toolParameters: '={"q": "{{ $json.q }}"}',
  };
  const node = n8nNode('mcpClient', 1, parameters, { type: 'n8n-nodes-mcp.mcpClient' });
  const { inputs, items } = await runNode(node, { json: { q: 'tea' }, output: { text: 'Found', files: [] } });
  expect(inputs).toEqual([{ type: 'mcp/call-tool', tool: 'find', arguments: { q: 'tea' } }]);
  expect(items).toEqual([{ result: { content: [{ type: 'text', text: 'Found' }] } }]);
});

const byId = { matchingColumns: ['id'], value: { id: '={{ $json.id }}', state: 'paid' } };

test.each([
  [2.6, { columns: { mappingMode: 'autoMapInputData' } }, { type: 'postgres/insert', rows: [{ id: 7, note: 'x' }] }],
  [1, { schema: 'shop', columns: 'id' }, { type: 'postgres/insert', table: 'shop.orders', rows: [{ id: 7 }] }],
  [
    2.6,
    { operation: 'update', columns: byId },
    { type: 'postgres/update', matchOn: ['id'], rows: [{ id: 7, state: 'paid' }] },
  ],
  [2.6, { operation: 'upsert', columns: byId }, { type: 'postgres/upsert', matchOn: ['id'] }],
  [
    2.6,
    {
      operation: 'select',
      where: {
        values: [
          { column: 'id', value: '={{ $json.id }}' },
          { column: 'paid', condition: 'IS NULL' },
        ],
      },
      sort: { values: [{ column: 'id', direction: 'DESC' }] },
    },
    {
      type: 'postgres/select',
      where: [
        { column: 'id', operator: 'equals', value: 7 },
        { column: 'paid', operator: 'isNull' },
      ],
      orderBy: 'id',
      order: 'descending',
      limit: 50,
    },
  ],
])('a PostgreSQL node of version %s works on its table: %j', async (version, parameters, input) => {
  const output = { rows: [{ id: 7 }], count: 1, unmatched: [] };
  const node = n8nNode('postgres', version, { table: 'orders', ...parameters });
  const { inputs, items } = await runNode(node, { output, json: { id: 7, note: 'x' } });
  expect(inputs).toMatchObject([{ table: 'orders', ...input }]);
  expect(items).toEqual(output.rows);
});

test('AI Transform keeps the code that was written for it', () => {
  const { document } = convertWhole(
    fileWith(n8nNode('aiTransform', 1, { instructions: 'Keep them', jsCode: 'return $input.all();' })),
  );
  expect(document.nodes.at(-1)).toMatchObject({
    type: 'data/code',
    config: { code: expect.stringContaining('return $input.all();') },
  });
});
