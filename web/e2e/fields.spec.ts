import { startReceiver } from '../../scripts/testing/receiver.ts';
import { node, set, workflow } from '../../worker/testing/documents.ts';
import { expectNoMarkup, MARKUP, review } from './checks.ts';
import { edgesOf, field, selectStep, storedDocument, storedNode } from './editing.ts';
import { button, expect, openWorkflow, stepOn, test } from './fixtures.ts';

const option = (page, name) => page.getByRole('option', { name });
const group = (page, name) => page.getByRole('group', { name, exact: true });
const unfold = (page, title) => page.getByRole('button', { name: new RegExp(`^${title}`), expanded: false }).click();

test('references complete with real values, show as chips, and preview', async ({ page, app }) => {
  const nodes = {
    customer: set({ name: '{{ trigger.who }}', bio: MARKUP }, { label: 'Customer' }),
    greet: node('flow/fail', {}, { label: 'Greet' }),
    later: set({ name: 'not yet' }),
  };
  const { id } = await app.api('POST', '/workflows', workflow(nodes, 'start -> customer -> greet -> later'));
  await app.api('POST', `/workflows/${id}/runs?wait=60`, { input: { who: 'Ada', order: { total: 42 } } });
  await expect.poll(async () => (await app.api('GET', `/runs?workflow=${id}`)).items).toHaveLength(1);
  await page.goto(`/workflows/${id}`);
  await selectStep(page, 'greet');
  const message = field(page, 'Message');
  const preview = page.getByTestId('preview');

  await message.pressSequentially('a@b.c, hello @');
  await expect(option(page, /^name ?"Ada"/)).toBeVisible();
  await expect(option(page, /^order.total ?42/)).toBeVisible();
  await expect(page.getByRole('listbox')).not.toContainText('later');
  await review(page, 'completion');
  await expectNoMarkup(page);
  await page.keyboard.type('nam');
  await expect(page.getByRole('listbox').getByRole('option')).toHaveCount(1);
  await option(page, /^name/).click();
  await expect(message.locator('.cm-chip')).toHaveText(['Customer name']);
  await expect(preview).toHaveText('a@b.c, hello Ada');

  await page.keyboard.type(': {{ trigger.order.t');
  await expect(page.getByRole('listbox').getByRole('option')).toHaveText([/order.total/]);
  await expect(async () => {
    await page.keyboard.press('Enter');
    await expect(page.getByRole('listbox')).toBeHidden({ timeout: 1000 });
  }).toPass();
  await expect(preview).toHaveText('a@b.c, hello Ada: 42');
  expect((await storedNode(page, app, id, 'greet')).config.message).toBe(
    'a@b.c, hello {{ steps.customer.name }}: {{ trigger.order.total }}',
  );
  await review(page, 'chips');
  await page.keyboard.press('Backspace');
  await expect(message.locator('.cm-chip')).toHaveCount(1);

  await selectStep(page, 'customer');
  await field(page, 'Label').fill(MARKUP);
  await selectStep(page, 'greet');
  await expect(message.locator('.cm-chip')).toHaveText([`${MARKUP} name`]);
  await expect(page.locator('img[src="x"]')).toHaveCount(0);

  await selectStep(page, 'customer');
  await button(page, 'Delete step').click();
  await selectStep(page, 'greet');
  await expect(message.locator('.cm-chip-broken')).toHaveText('customer name');
  await expect(message).toHaveAccessibleDescription(/steps.customer refers to no node/);
  await expect(stepOn(page, 'greet').getByRole('img', { name: 'Has problems' })).toBeVisible();
});

test('rules and the cases of a switch are built without JSON, and run', async ({ page, app }) => {
  const id = await openWorkflow(page, app, workflow({ route: node('flow/switch') }, 'start -> route'));
  await selectStep(page, 'route');
  await button(page, 'Add case').click();
  await page.keyboard.type('large');
  await field(page, 'Value to test').fill('{{ trigger.total }}');
  await field(page, 'Compare as').selectOption('Number');
  await field(page, 'Operator').selectOption('is at least');
  await field(page, 'Compare with').fill('100');
  await button(page, 'Add rule').click();
  await field(group(page, 'rule 2'), 'Value to test').fill('{{ trigger.vip }}');
  await field(group(page, 'rule 2'), 'Compare as').selectOption('True or false');
  await button(page, 'Any').click();
  await expect(stepOn(page, 'route')).toContainText('largedefault');
  await review(page, 'rules');

  const any = [
    { left: '{{ trigger.total }}', type: 'number', operator: 'greaterThanOrEqual', right: 100 },
    { left: '{{ trigger.vip }}', type: 'boolean', operator: 'isTrue' },
  ];
  expect((await storedNode(page, app, id, 'route')).config).toEqual({ cases: [{ port: 'large', if: { any } }] });
  const run = await app.api('POST', `/workflows/${id}/runs?wait=60`, { input: { total: 5, vip: true } });
  expect(run.output).toEqual({ route: { ports: ['large'] } });
});

test("a switch's edges follow a renamed case, and go with a removed one", async ({ page, app }) => {
  const cases = ['small', 'large'].map((port) => ({ port, if: true }));
  const nodes = { route: node('flow/switch', { cases }), a: set(1), b: set(2) };
  const id = await openWorkflow(page, app, workflow(nodes, 'start -> route.small -> a, route.large -> b'));
  await selectStep(page, 'route');
  await field(group(page, 'case 2'), 'Port').clear();
  await page.keyboard.type('huge');
  await button(page, 'Remove case 1').click();
  expect(edgesOf(await storedDocument(page, app, id))).toEqual(['route.huge -> b', 'start -> route']);
});

test('a request, its policies and the workflow itself are set without JSON', async ({ page, app }) => {
  const { id: handler } = await app.api('POST', '/workflows', workflow({}, '', { name: 'Failure handler' }));
  const id = await openWorkflow(page, app, workflow({ call: node('http/request') }, 'start -> call'));
  await selectStep(page, 'call');
  await field(page, 'URL').fill('https://example.com/{{ trigger.id }}');
  await expect(field(page, 'Body')).toHaveCount(0);
  await field(page, 'Method').selectOption('POST');
  await button(group(page, 'Headers'), 'Add field').click();
  await page.keyboard.type('x-team');
  await field(group(page, 'Headers'), 'Value 1').fill('sales');

  const body = page.locator('[data-field="body"]');
  await button(body, 'Format: JSON').click();
  await page.getByRole('menuitemradio', { name: 'Fields' }).click();
  await button(body, 'Add field').click();
  await page.keyboard.type('count');
  await field(body, 'Value 1').fill('3');
  await button(body, 'Format: Text').click();
  await page.getByRole('menuitemradio', { name: 'Number' }).click();
  await review(page, 'request');
  await button(page.locator('[data-field="method"]'), 'Use a template').click();
  await field(page, 'Method').fill('{{ trigger.method }}');

  await unfold(page, 'If it fails');
  await field(page, 'On error').selectOption('branch');
  await field(page, 'Attempts').fill('5');
  await field(page, 'First delay').fill('2');
  await field(page, 'Time limit of an attempt').fill('1');
  await field(page.locator('[data-field="timeout"]'), 'Unit').selectOption('minutes');
  await unfold(page, 'Other settings');
  await field(page, 'With several edges leading here').selectOption('any');
  await field(page, 'Disabled').click();
  await expect(stepOn(page, 'call')).toContainText('error');
  await review(page, 'policies');

  await page.locator('.react-flow__pane').click({ position: { x: 200, y: 200 } });
  await unfold(page, 'Output');
  await field(page, 'Result of a run').fill('{{ steps.call }}');
  await unfold(page, 'Settings');
  await field(page, 'When a run fails').selectOption(handler);
  await field(page, 'Runs at a time').fill('2');
  await review(page, 'workflow');

  const { nodes, output, settings } = await storedDocument(page, app, id);
  expect(nodes[1]).toMatchObject({
    retry: { attempts: 5, delay: '2s' },
    timeout: '1m',
    onError: 'branch',
    join: 'any',
    disabled: true,
  });
  expect(nodes[1].config).toEqual({
    url: 'https://example.com/{{ trigger.id }}',
    method: '{{ trigger.method }}',
    headers: { 'x-team': 'sales' },
    body: { count: 3 },
  });
  expect({ output, settings }).toEqual({
    output: '{{ steps.call }}',
    settings: { onFailure: handler, limits: { concurrency: 2 } },
  });
});

test('triggers get a cron that explains itself, a schema builder and form fields', async ({ page, app }) => {
  const triggers = { timer: node('trigger/schedule'), hook: node('trigger/webhook'), form: node('trigger/form') };
  const id = await openWorkflow(page, app, workflow(triggers));
  await selectStep(page, 'timer');
  await field(page, 'Cron').fill('0 0 31 2 *');
  await expect(field(page, 'Cron')).toHaveAccessibleDescription(/ever fires/);
  await field(page, 'Cron').fill('30 9 * * 1-5');
  await field(page, 'Time zone').selectOption('Asia/Tokyo');
  await expect(page.getByText('At 09:30, Monday through Friday')).toBeVisible();
  const times = page.getByRole('list', { name: 'Next times' }).locator('time');
  await expect(times).toHaveText(Array(5).fill(/09:30/));
  await expect(times.first()).toHaveAttribute('datetime', /T00:30:00/);
  await review(page, 'cron');

  await selectStep(page, 'hook');
  await unfold(page, 'Payload');
  await button(page, 'Add property').click();
  await page.keyboard.type('order');
  await field(page, 'Required').check();
  await field(page, 'Property type').selectOption('Object');
  await button(group(page, 'Properties'), 'Add property').click();
  await page.keyboard.type('total');
  await field(group(page, 'Properties'), 'Property type').selectOption('Number');
  await button(page, 'Add property').last().click();
  await page.keyboard.type('size');
  await field(page, 'Allowed values').pressSequentially('small, extra large,');
  await review(page, 'schema');

  await selectStep(page, 'form');
  await button(page, 'Add field').click();
  await page.keyboard.type('size');
  await field(page, 'Type').selectOption('One choice');
  await button(page, 'Add item').click();
  await page.keyboard.type('Large');

  expect((await storedDocument(page, app, id)).nodes.map(({ config }) => config)).toEqual([
    { cron: '30 9 * * 1-5', timezone: 'Asia/Tokyo' },
    {
      schema: {
        type: 'object',
        properties: {
          order: { type: 'object', properties: { total: { type: 'number' } } },
          size: { type: 'string', enum: ['small', 'extra large'] },
        },
        required: ['order'],
      },
    },
    { fields: [{ name: 'size', type: 'select', options: ['Large'] }] },
  ]);
});

test('code, SQL and JSON have editors of their own', async ({ page, app }) => {
  const nodes = { code: node('data/code'), query: node('postgres/query'), value: node('data/set') };
  const id = await openWorkflow(page, app, workflow(nodes, 'start -> code -> query -> value'));
  await selectStep(page, 'code');
  await field(page, 'Code').fill('// Braces are plain here\nreturn { a: "{{ 1 }}" };');
  await expect(field(page, 'Code').locator('.tok-keyword')).toHaveText('return');
  await expect(page.locator('.cm-template')).toHaveCount(0);
  await selectStep(page, 'query');
  await field(page, 'SQL').fill('select * from orders\nwhere id = {{ trigger.id }}');
  await expect(field(page, 'SQL').locator('.tok-keyword').first()).toHaveText('select');
  await review(page, 'sql');
  await selectStep(page, 'value');
  await field(page, 'Value').fill('{ "a": 1,');
  await expect(page.getByText('This is not JSON, so it is kept as text')).toBeVisible();
  await field(page, 'Value').fill('{ "rows": {{ steps.query.rows }}, "who": "{{ trigger.who ?? "nobody" }}" }');

  expect((await storedDocument(page, app, id)).nodes.slice(1).map(({ config }) => config)).toEqual([
    { code: '// Braces are plain here\nreturn { a: "{{ 1 }}" };' },
    { sql: 'select * from orders\nwhere id = {{ trigger.id }}' },
    { value: { rows: '{{ steps.query.rows }}', who: '{{ trigger.who ?? "nobody" }}' } },
  ]);
});

test('a connection is made and tested in place, and its service lists the choices', async ({ page, app }) => {
  const slack = await startReceiver(() => ({
    body: { ok: true, team: 'Acme', channels: [{ id: 'C1', name: 'sales' }] },
  }));
  try {
    const id = await openWorkflow(page, app, workflow({ tell: node('slack/send-message') }, 'start -> tell'));
    await selectStep(page, 'tell');
    await expect(field(page, 'Connection')).toHaveAccessibleDescription(/needs a connection/);
    await button(page, 'New connection').click();
    const dialog = page.getByRole('dialog');
    await field(dialog, 'Name').fill('in-place');
    await field(dialog, 'Bot token').fill('xoxb-test');
    await field(dialog, 'Base URL').fill(slack.url);
    await button(dialog, 'Test').click();
    await expect.poll(() => slack.calls.map(({ url }) => url)).toEqual(['/auth.test']);
    await button(dialog, 'Save').click();
    await expect(field(page, 'Connection')).toHaveValue('in-place');

    await button(page, 'Choose from a list').click();
    await option(page, '#sales').click();
    await expect(field(page, 'Channel')).toHaveText('C1');
    expect(await storedNode(page, app, id, 'tell')).toMatchObject({
      connection: 'in-place',
      config: { channel: 'C1' },
    });
  } finally {
    slack.stop();
  }
});

test('every field of every node type has a control with its label', async ({ page, app }) => {
  const { items: types } = await app.api('GET', '/actions?limit=200');
  const nodes = types.map(({ type }, index) => ({ id: `n${index}`, type, position: { x: 0, y: index * 80 } }));
  await openWorkflow(page, app, { nodes });
  await expect(stepOn(page, 'n0')).toBeAttached();
  for (const [index, { type, input }] of types.entries()) {
    await page.keyboard.press('j');
    await expect(page.getByRole('tabpanel').locator('code').first()).toHaveText(`n${index}`);
    await page.evaluate(() => {
      for (const folded of document.querySelectorAll('[role=tabpanel] [aria-expanded=false]:not([aria-haspopup])'))
        folded.click();
    });
    const always = Object.entries(input.properties ?? {}).flatMap(([key, { showWhen }]) => (showWhen ? [] : key));
    const labelled = () =>
      page
        .locator('[data-field]:has([aria-labelledby])')
        .evaluateAll((fields) => fields.map(({ dataset }) => dataset.field));
    await expect.poll(labelled, type).toEqual(expect.arrayContaining(always));
  }
});
