import { expect, test } from 'vitest';
import { connect, ok, outputOf } from '../../../worker/testing/app.ts';
import { node, workflow } from '../../../worker/testing/documents.ts';
import { fakeService } from '../../../worker/testing/service.ts';
import { inTurn, reply, TEST_KEY } from './kit.ts';

async function service(type, answer) {
  const fake = fakeService(answer);
  return { calls: fake.calls, connection: await connect(type, { apiKey: TEST_KEY, baseUrl: fake.url }) };
}

test("a fal job sleeps within one attempt, and its image's file goes on to Blob and Resend", async () => {
  const pixels = new Uint8Array([0xff, 0xd8, 0, 1]);
  const media = fakeService(() => new Response(pixels, { headers: { 'content-type': 'image/jpeg' } }));
  const fal = await service(
    'fal',
    inTurn({ request_id: 'job-1' }, reply(503), { status: 'COMPLETED' }, { images: [{ url: `${media.url}/a` }] }),
  );
  const blob = await service('blob', () => ({ url: 'https://store.test/a' }));
  const resend = await service('resend', () => ({ id: 'email-1' }));
  const email = {
    from: 'a@example.com',
    to: 'b@example.com',
    subject: 'A',
    text: 'B',
    attachments: ['{{ steps.draw.image }}'],
  };
  await outputOf(
    workflow(
      {
        draw: node('fal/generate-image', { prompt: 'A' }, { connection: fal.connection, retry: { attempts: 1 } }),
        keep: node('blob/put', { pathname: 'a.jpg', body: '{{ steps.draw.image }}' }, { connection: blob.connection }),
        mail: node('resend/send-email', email, { connection: resend.connection }),
      },
      'start -> draw -> keep -> mail',
    ),
  );
  expect(fal.calls.map(({ method }) => method)).toEqual(['POST', 'GET', 'GET', 'GET']);
  expect(blob.calls).toMatchObject([{ bytes: pixels, headers: { 'x-content-type': 'image/jpeg' } }]);
  expect(resend.calls[0].json.attachments).toEqual([
    { filename: 'image-1.jpeg', content_type: 'image/jpeg', content: '/9gAAQ==' },
  ]);
});

test('two emails of one run have different idempotency keys, and values stay values in mail and in Slack', async () => {
  const resend = await service('resend', () => ({ id: 'email-1' }));
  const slack = await service('slack', () => ({ ok: true }));
  const email = { from: 'a@example.com', to: '{{ trigger.to }}', subject: 'A', html: '<p>{{ trigger.name }}</p>' };
  const mail = node('resend/send-email', email, { connection: resend.connection });
  const post = node(
    'slack/send-message',
    { channel: '#a', text: '<!here> {{ trigger.name }}' },
    { connection: slack.connection },
  );
  await outputOf(workflow({ first: mail, second: mail, post }, 'start -> first -> second -> post'), {
    to: '"Doe, Jo" <jo@example.com>, sam@example.com',
    name: '<!channel>',
  });
  expect(new Set(resend.calls.map(({ headers }) => headers['idempotency-key'])).size).toBe(2);
  expect(resend.calls[0].json).toMatchObject({
    to: ['"Doe, Jo" <jo@example.com>', 'sam@example.com'],
    html: '<p>&lt;!channel&gt;</p>',
  });
  expect(slack.calls[0].json.text).toBe('<!here> &lt;!channel&gt;');
});

test("an invoice's lines take numbers from templates and from text", async () => {
  const stripe = await service('stripe', () => ({ id: 'in_1' }));
  const config = { customerId: 'cus_1', lineItems: [{ amount: '{{ trigger.cents }}', quantity: '2' }] };
  const bill = node('stripe/create-invoice', config, { connection: stripe.connection });
  await outputOf(workflow({ bill }, 'start -> bill'), { cents: 1250 });
  expect(stripe.calls[1].text).toBe('customer=cus_1&currency=usd&invoice=in_1&quantity=2&unit_amount_decimal=1250');
});

test.each([
  ['ai-gateway', 'GET /models'],
  ['blob', 'GET /?limit=1'],
  ['clerk', 'GET /users?limit=1'],
  ['fal', 'GET /fal-ai/flux/requests/00000000-0000-4000-8000-000000000000/status'],
  ['firecrawl', 'GET /team/credit-usage'],
  ['github', 'GET /user'],
  ['linear', 'POST /graphql', { data: { viewer: { id: 'user-1' } } }],
  ['perplexity', 'POST /chat/completions', { choices: [{ message: { content: 'OK' } }] }],
  ['resend', 'GET /domains'],
  ['slack', 'POST /auth.test', { ok: true }],
  ['stripe', 'GET /customers?limit=1'],
  ['superagent', 'POST /guard'],
  ['v0', 'GET /user'],
  ['webflow', 'GET /sites'],
])('a %s connection is tested with %s', async (type, request, answer = {}) => {
  const { calls, connection } = await service(type, () => answer);
  expect(await ok('POST', `/connections/${connection}/test`, {})).toMatchObject({ ok: true });
  expect(calls.map(({ method, url }) => `${method} ${url.pathname}${url.search}`)).toEqual([request]);
  expect(calls[0].headers.authorization).toContain(TEST_KEY);
});
