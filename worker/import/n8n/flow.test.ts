import { describe, expect, test } from 'vitest';
import { api, listAll, ok } from '../../testing/app.ts';
import { fakeService } from '../../testing/service.ts';
import { code, conditions, n8nFile, n8nNode, request, said, set, when } from './testing/files.ts';
import { importOne, itemsFrom, runOn } from './testing/runs.ts';

const orders = [
  { id: 'a', total: 250, lines: [{ sku: 'tea' }, { sku: 'cake' }] },
  { id: 'b', total: 40, lines: [] },
  { id: 'c', total: 120, lines: [{ sku: 'jam' }] },
];
const large = () => when('={{ $json.total }}', 'number', 'gt', 100);
const originalId = () => set({ id: "={{ $('In').item.json.id }}" }, { includeOtherFields: true });
const gatherIds = () =>
  n8nNode('aggregate', 1, { fieldsToAggregate: { fieldToAggregate: [{ fieldToAggregate: 'id' }] } });
const one = () => code('return { total: 250 }');
const ids = (items) => items.map(({ id }) => id).join('');

describe('items', () => {
  test('are traced through a split, a request, a sort and code', async () => {
    const service = fakeService(({ url }) => ({ price: url.pathname.length }));
    const nodes = {
      Lines: n8nNode('splitOut', 1, { fieldToSplitOut: 'lines' }),
      Price: request(`=${service.url}/{{ $json.sku }}`),
      Sort: n8nNode('sort', 1, { sortFieldsUi: { sortField: [{ fieldName: 'price', order: 'descending' }] } }),
      Reverse: code('return $input.all().reverse()'),
      Out: set({ line: "={{ $('In').item.json.id }} {{ $('Lines').item.json.sku }} {{ $json.price }}" }),
    };
    const lines = await itemsFrom(orders, n8nFile(nodes, 'In > Lines > Price > Sort > Reverse > Out'));
    expect(lines.map(({ line }) => line)).toEqual(['c jam 4', 'a tea 4', 'a cake 5']);
  });

  test('one item stays a plain step, and a list gets each', async () => {
    const nodes = {
      In: n8nNode('webhook', 2),
      One: set({ n: ['={{ $json.body.n }}', 'number'] }),
      Get: request('https://a.test'),
      Post: request('={{ $json.url }}'),
    };
    const { document } = await importOne(n8nFile(nodes, 'In > One > Get > Post'));
    expect(document.nodes).toMatchObject([
      { id: 'in', type: 'trigger/webhook' },
      { id: 'one', config: { value: { n: '{{ toType(trigger.body?.n, "number") }}' } } },
      { id: 'get', type: 'http/request', retry: { attempts: 1 } },
      { id: 'post', each: { items: '{{ toItems(steps.get.body) }}' }, config: { url: '{{ item.url }}' } },
    ]);
  });

  test('no items stop a branch, unless the node always gives one', async () => {
    const file = (rest) =>
      n8nFile({ None: code('return []', {}, rest), Count: code('return { n: items.length }') }, 'In > None > Count');
    expect(await itemsFrom(orders, file())).toEqual([]);
    expect(await itemsFrom(orders, file({ alwaysOutputData: true }))).toEqual([{ n: 1 }]);
  });

  test('a failed item is replaced, or leaves by its own output', async () => {
    const service = fakeService(({ url }) => (url.pathname === '/b' ? 402 : { paid: true }));
    const charge = (onError) => request(`=${service.url}/{{ $json.id }}`, {}, { onError });
    expect(
      await itemsFrom(
        orders,
        n8nFile({ Charge: charge('continueRegularOutput'), Out: originalId() }, 'In > Charge > Out'),
      ),
    ).toMatchObject([
      { id: 'a', paid: true },
      { id: 'b', error: { status: 402 } },
      { id: 'c', paid: true },
    ]);
    const failed = n8nFile({ Charge: charge('continueErrorOutput'), Out: originalId() }, 'In > Charge:1 > Out');
    expect(await itemsFrom(orders, failed)).toMatchObject([{ id: 'b', total: 40, error: { status: 402 } }]);
  });
});

describe('branches', () => {
  test('that exclude each other keep one item single', async () => {
    const nodes = { One: one(), Large: large(), Yes: set({ id: 'yes' }), No: set({ id: 'no' }), Gather: gatherIds() };
    const file = n8nFile(nodes, 'In > One > Large > Yes > Gather, Large:1 > No > Gather');
    expect(await itemsFrom(orders, file)).toEqual([{ id: ['yes'] }]);
    expect((await importOne(file)).document.nodes.find(({ id }) => id === 'large').type).toBe('flow/condition');
  });

  test('into one input run a node that sees the whole list once each', async () => {
    const service = fakeService();
    const send = request(service.url, {
      method: 'POST',
      sendBody: true,
      specifyBody: 'json',
      jsonBody: '={{ $json }}',
    });
    await itemsFrom(
      orders,
      n8nFile({ Large: large(), Gather: gatherIds(), Send: send }, 'In > Large > Gather > Send, Large:1 > Gather'),
    );
    expect(service.calls.map(({ json }) => json.id.join('')).sort()).toEqual(['ac', 'b']);
  });

  test('a switch sends each item to its first match, or to the fallback', async () => {
    const rules = [200, 100].map((least) => ({ conditions: conditions('={{ $json.total }}', 'number', 'gt', least) }));
    const nodes = {
      By: n8nNode('switch', 3.2, { rules: { values: rules }, options: { fallbackOutput: 'extra' } }),
      Merge: n8nNode('merge', 3.2, { numberInputs: 3 }),
    };
    expect(ids(await itemsFrom(orders, n8nFile(nodes, 'In > By:2 > Merge/0, By:1 > Merge/1, By:0 > Merge/2')))).toBe(
      'bca',
    );
  });

  test('a node that reads the branch above it waits for that branch', async () => {
    const nodes = {
      Above: code('return { rate: 2 }'),
      Below: set({ n: ["={{ $json.total * $('Above').first().json.rate }}", 'number'] }),
    };
    expect(await itemsFrom([orders[1]], n8nFile(nodes, 'In > Above, In > Below'))).toEqual([{ n: 80 }]);
  });
});

describe('cycles', () => {
  test('a loop in batches gives all that came back, with its lineage', async () => {
    const nodes = {
      Loop: n8nNode('splitInBatches', 3, { batchSize: 2 }),
      Large: large(),
      Mark: set({ pass: ['={{ $runIndex }}', 'number'] }),
      Out: originalId(),
    };
    const items = await itemsFrom(orders, n8nFile(nodes, 'In > Loop:1 > Large > Mark > Loop > Out, Large:1 > Loop'));
    expect(items).toMatchObject([
      { id: 'b', total: 40 },
      { id: 'a', pass: 0 },
      { id: 'c', pass: 1 },
    ]);
  });

  test('asking until a job is done works inside a loop', async () => {
    const service = fakeService((_, count) => ({ done: count % 2 === 0, count }));
    const nodes = {
      Loop: n8nNode('splitInBatches', 3),
      Wait: n8nNode('wait', 1.1, { amount: 0.001 }),
      Ask: request(`=${service.url}/{{ $('Loop').item.json.id }}`),
      Done: when('={{ $json.done }}', 'boolean', 'true'),
      Last: set({ count: ["={{ $('Ask').first().json.count }}", 'number'] }),
      Out: originalId(),
    };
    const items = await itemsFrom(
      orders.slice(0, 2),
      n8nFile(nodes, 'In > Loop:1 > Wait > Ask > Done > Last > Loop > Out, Done:1 > Wait'),
    );
    expect(items).toEqual([
      { id: 'a', count: 2 },
      { id: 'b', count: 4 },
    ]);
    expect(service.calls.map(({ url }) => url.pathname).join('')).toBe('/a/a/b/b');
  });

  test('pages are read for each item, by the address that each names', async () => {
    const service = fakeService(({ url }) => ({
      at: url.pathname + url.search,
      next: url.search === '?n=2' ? null : `${url.origin}${url.pathname}?n=2`,
    }));
    const pagination = { paginationMode: 'responseContainsNextURL', nextURL: '={{ $response.body.next }}' };
    const file = n8nFile(
      {
        Get: request(`=${service.url}/{{ $json.id }}`, { options: { pagination: { pagination } } }),
        Out: originalId(),
      },
      'In > Get > Out',
    );
    const items = await itemsFrom(orders.slice(0, 2), file);
    expect(items.map(({ id, at }) => id + at)).toEqual(['a/a', 'a/a?n=2', 'b/b', 'b/b?n=2']);
  });

  test('a loop that could end early is reported, and a cycle with two ways in is blocked', async () => {
    const deadEnd = n8nFile({ Loop: n8nNode('splitInBatches', 3), Large: large() }, 'In > Loop:1 > Large > Loop');
    expect(said((await importOne(deadEnd)).report.attention)).toMatch(/loop: .*"Large" let nothing lead back/);
    const tangled = n8nFile({ A: large(), B: large() }, 'In > A > B > A, In > B');
    expect(said((await importOne(tangled)).report.blocked)).toMatch(/a: .*several ways in/);
  });
});

describe('the file', () => {
  test('keeps names, notes, pinned data and retries', async () => {
    const nodes = {
      'Größe prüfen': request('https://a.test', {}, { notes: 'Mind the quota', retryOnFail: true, maxTries: 4 }),
      Note: n8nNode('stickyNote', 1, { content: '## Read me' }),
    };
    const { document } = await importOne(
      n8nFile(nodes, 'In > Größe prüfen', { pinData: { In: [{ json: { id: 1 } }], 'Größe prüfen': [{ ok: true }] } }),
    );
    expect(document.notes).toMatchObject([{ text: '## Read me' }]);
    expect(document.nodes).toMatchObject([
      { pinned: [{ id: 1 }] },
      {
        label: 'Größe prüfen',
        description: 'Mind the quota',
        retry: { attempts: 4, on: 'any' },
        pinned: { results: [{ ok: true }] },
      },
    ]);
    expect(document.nodes[1].position.y).toBeGreaterThan(document.nodes[0].position.y);
  });

  test('links workflows that call each other', async () => {
    const child = n8nFile({ Double: set({ n: ['={{ $json.total * 2 }}', 'number'] }) }, 'In > Double', { id: 'child' });
    const parent = n8nFile(
      { Call: n8nNode('executeWorkflow', 1.2, { workflowId: { __rl: true, mode: 'list', value: 'child' } }) },
      'In > Call',
    );
    const { items } = await ok('POST', '/import', [child, parent]);
    await ok('POST', `/workflows/${items[0].id}/publish`, {});
    const { output } = await ok('POST', `/workflows/${items[1].id}/runs?wait=100`, { input: orders });
    expect(output).toEqual([{ n: 500 }, { n: 80 }, { n: 240 }]);
  });

  test('an unknown node or setting becomes a placeholder that keeps its settings, and what follows is still converted', async () => {
    const nodes = {
      Odd: n8nNode('teleport', 1, { to: 'Mars' }),
      Get: request('https://a.test', { options: { proxy: 'http://p.test' } }),
      Out: originalId(),
    };
    const { id, document, report } = await importOne(n8nFile(nodes, 'In > Odd > Get > Out'));
    expect(document.nodes.map(({ type }) => type)).toEqual([
      'trigger/manual',
      'import/placeholder',
      'import/placeholder',
      'data/set',
    ]);
    expect(document.nodes[1].config.original.parameters).toEqual({ to: 'Mars' });
    expect(said(report.blocked)).toMatch(/odd: .*teleport.*\nget: .*"options.proxy"/);
    expect((await api('POST', `/workflows/${id}/publish`, {})).status).toBe(422);
  });

  test('connections and empty fields are left to set up, and a typed secret is pointed out without being repeated', async () => {
    const headerParameters = { parameters: [{ name: 'X-Api-Key', value: 'k3y9f8e7d6c5b4a3' }] };
    const credentials = { httpHeaderAuth: { id: '1', name: 'Shop key' } };
    const call = request(
      '',
      {
        authentication: 'genericCredentialType',
        genericAuthType: 'httpHeaderAuth',
        sendHeaders: true,
        headerParameters,
      },
      { credentials },
    );
    const { report } = await importOne(n8nFile({ Call: call }, 'In > Call'));
    expect(report).toMatchObject({ source: 'n8n', blocked: [] });
    expect(said(report.setup)).toMatch(
      /call: Make a connection named "shop-key" of type http-header.*\ncall: "url" is required/,
    );
    expect(said(report.attention)).toMatch(/call: A secret .*"X-Api-Key"/);
    expect(JSON.stringify(report)).not.toContain('k3y9');
  });

  test('its report is stored, can be ticked off, and can be dismissed', async () => {
    const { id, report } = await importOne(n8nFile({ Odd: n8nNode('teleport', 1) }, 'In > Odd'));
    const path = `/workflows/${id}/import-report`;
    expect(await ok('GET', path)).toEqual({ report });
    await ok('PUT', path, { report: { ...report, blocked: [{ ...report.blocked[0], done: true }] } });
    expect((await ok('GET', path)).report.blocked).toMatchObject([{ node: 'odd', done: true }]);
    await ok('PUT', path, { report: null });
    expect(await ok('GET', path)).toEqual({ report: null });
  });

  test('copied nodes get a trigger', async () => {
    const { nodes, connections } = n8nFile({ A: set({ a: 'b' }) });
    const { status } = await runOn({}, { nodes: nodes.slice(1), connections });
    expect(status).toBe('succeeded');
  });

  test.each([
    [/Two nodes are named "In"/, (file) => ({ ...file, nodes: [...file.nodes, ...file.nodes] })],
    [/connections of "In"/, (file) => ({ ...file, connections: { In: { main: 'A' } } })],
    [/damaged.*nodes\[0\]\.type/, (file) => ({ ...file, nodes: [{ name: 'A', typeVersion: 1 }] })],
  ])('is refused whole when broken: %s', async (message, broken) => {
    const name = crypto.randomUUID();
    const answer = await api('POST', '/import', [n8nFile({}, '', { name }), broken(n8nFile({}))]);
    expect([answer.status, answer.json.error.message]).toEqual([400, expect.stringMatching(message)]);
    expect((await listAll('/workflows')).filter((workflow) => workflow.name === name)).toEqual([]);
  });
});
