import { once } from 'node:events';
import { createServer } from 'node:http';
import { expectNoMarkup, MARKUP, PHONE, review } from './checks.ts';
import { test as base, expect, openWorkflow, saved, stepOn } from './fixtures.ts';

const START = { id: 'start', type: 'trigger/manual' };
const add = (id, label, value) => ({ op: 'addNode', node: { id, label, type: 'data/set', config: { value } } });
const link = (from, to) => ({ op: 'addEdge', edge: { from, to } });

const test = base.extend({
  /** A model on loopback, whose answer the test writes piece by piece. */
  model: async ({ app }, use) => {
    const answers = [];
    const server = createServer((request, response) => {
      if (request.url === '/models') return response.end(JSON.stringify({ data: [{ id: 'small' }] }));
      response.writeHead(200, { 'content-type': 'text/event-stream' }).flushHeaders();
      answers.push(response);
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const send = async (data) => {
      await expect.poll(() => answers.length).toBeGreaterThan(0);
      answers[0].write(`data: ${data}\n\n`);
    };
    const values = { apiKey: 'no-key-needed', baseUrl: `http://127.0.0.1:${server.address().port}` };
    await app.api('POST', '/connections', { name: 'local-model', type: 'ai-gateway', values });
    await use({
      async say(...lines) {
        const content = lines.map((line) => `${typeof line === 'string' ? line : JSON.stringify(line)}\n`).join('');
        await send(JSON.stringify({ choices: [{ delta: { content } }] }));
      },
      async finish() {
        await send('[DONE]');
        answers.shift().end();
      },
    });
    await app.api('DELETE', '/connections/local-model');
    server.close().closeAllConnections();
  },
});

const barOn = (page) => page.getByRole('region', { name: 'Assistant' });

async function ask(page, prompt) {
  await expect(page.getByLabel('Model', { exact: true })).toHaveValue('small');
  await page.getByLabel('Prompt').fill(prompt);
  await page.keyboard.press('Enter');
}

test('a prompt streams steps onto the canvas, and one undo takes them all back', async ({ page, app, model }) => {
  const id = await openWorkflow(page, app, { name: 'Greeter', nodes: [START] });
  await expect(stepOn(page, 'start')).toBeVisible();
  await page.keyboard.press('ControlOrMeta+k');
  await ask(page, 'Greet someone, loudly');
  await model.say(add('greet', 'Greet', 'Hello'), link('start', 'greet'));
  await expect(stepOn(page, 'greet')).toBeVisible();
  await expect(barOn(page).getByRole('status')).toHaveText('Working · 2 changes');

  await model.say(add('shout', 'Shout', '{{ steps.gret }}'), link('greet', 'shout'));
  await model.finish();
  await expect(barOn(page).getByRole('status')).toContainText('Mending problems');
  await model.say(
    { op: 'updateNode', id: 'shout', config: { value: '{{ steps.greet }}!' } },
    `Added two steps. ${MARKUP}`,
  );
  await model.finish();
  await expect(barOn(page)).toContainText('Done · 5 changes');
  await expectNoMarkup(page);
  await saved(page);
  expect((await app.api('POST', `/workflows/${id}/runs?wait=60`, {})).output).toEqual({ shout: 'Hello!' });
  await review(page, 'assistant');

  await page.getByRole('button', { name: 'Undo', exact: true }).click();
  await expect(page.locator('.react-flow__node')).toHaveCount(1);
});

test('on a phone, an answer is stopped and taken back, and the prompt is kept', async ({ page, app, model }) => {
  await page.setViewportSize(PHONE);
  await openWorkflow(page, app, { nodes: [START] });
  await page.getByRole('button', { name: 'Ask AI' }).click();
  await ask(page, 'Something long');
  await model.say(add('first', 'First', 1), link('start', 'first'));
  await expect(stepOn(page, 'first')).toBeVisible();
  await page.getByRole('button', { name: 'Stop' }).click();
  await expect(barOn(page)).toContainText('Stopped · 2 changes');
  await page.mouse.move(0, 0);
  await review(page, 'assistant-phone');
  await page.getByRole('button', { name: 'Take it back' }).click();
  await expect(stepOn(page, 'first')).toHaveCount(0);
  await expect(page.getByLabel('Prompt')).toHaveValue('Something long');
});

test('a failed run is explained and its draft mended', async ({ page, app, model }) => {
  const nodes = [START, add('greet', 'Greet', 'Hi {{ trigger.nmae }}').node];
  const { id } = await app.api('POST', '/workflows', { nodes, edges: [{ from: 'start', to: 'greet' }] });
  const start = () => app.api('POST', `/workflows/${id}/runs?wait=60`, { input: { name: 'Ann' } });
  await page.goto(`/workflows/${id}?run=${(await start()).id}`);
  await page.getByRole('button', { name: 'Explain and fix' }).click();
  await model.say(
    { op: 'updateNode', id: 'greet', config: { value: 'Hi {{ trigger.name }}' } },
    'The name was misspelt.',
  );
  await model.finish();
  await expect(barOn(page)).toContainText('The name was misspelt.');
  await expect.poll(async () => (await start()).output).toEqual({ greet: 'Hi Ann' });
  await review(page, 'explain');
});

test('with no model, the bar says how to add one', async ({ page, app }) => {
  await page.route('**/api/connections?*', (route) => route.fulfill({ json: { items: [], next: null } }));
  await openWorkflow(page, app, { nodes: [] });
  await page.getByRole('button', { name: 'Ask AI' }).click();
  await expect(barOn(page)).toContainText('The assistant needs a model');
  await review(page, 'no-model');
  await page.getByRole('button', { name: 'Add a connection' }).click();
  await expect(page.getByRole('dialog').getByLabel('API key')).toBeVisible();
});
