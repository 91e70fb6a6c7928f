import Stripe from 'stripe';
import { expect, test } from 'vitest';
import { createStep, inTurn, reply, runAction, TEST_KEY } from '../_sdk/testing/kit.ts';
import { expectSameAsSdk } from '../_sdk/testing/vendor-sdk.ts';
import { vendorTypes } from '../_sdk/testing/vendor-types.ts';
import { createInvoice } from './create-invoice.ts';
import { createCustomer, getCustomer } from './customers.ts';
import { customer } from './testing/answers.ts';

const typed = vendorTypes(`import type Stripe from 'stripe';
  type Line = { [K in keyof Stripe.InvoiceItemCreateParams]: K extends 'unit_amount_decimal' ? string : Stripe.InvoiceItemCreateParams[K] };`);
const answer = typed('Answer<Stripe.Customer>', customer);
const client = (origin) =>
  new Stripe(TEST_KEY, { host: '127.0.0.1', port: new URL(origin).port, protocol: 'http', telemetry: false });
const headers = ['idempotency-key', 'content-type'];

test('create-customer', async () => {
  const fields = { email: 'jo+a@example.com', name: 'Jo & Co', phone: '+1 555', description: 'a=b' };
  const params = typed('Stripe.CustomerCreateParams', { ...fields, metadata: { seats: 3, tags: '["a","b"]' } });
  const sdk = (origin) => client(origin).customers.create(params, { idempotencyKey: 'step-key' });
  const input = { ...fields, metadata: { seats: 3, tags: ['a', 'b'] } };
  const { output, calls } = await expectSameAsSdk(createCustomer, input, { answer, sdk, headers });
  expect(output).toMatchObject(customer);
  expect(calls[0].headers['stripe-version']).toBe(Stripe.API_VERSION);
});

test('get-customer by id, which wins over an email', async () => {
  const sdk = (origin) => client(origin).customers.retrieve('cus/1');
  const { output } = await expectSameAsSdk(getCustomer, { customerId: 'cus/1', email: 'x' }, { answer, sdk });
  expect(output).toMatchObject(customer);
});

test('get-customer by email', async () => {
  const params = typed('Stripe.CustomerListParams', { email: 'jo+a@example.com', limit: 1 });
  const sdk = (origin) => client(origin).customers.list(params);
  const { output } = await expectSameAsSdk(getCustomer, { email: params.email }, { answer: { data: [customer] }, sdk });
  expect(output.id).toBe('cus_1');
});

test.each([
  [{ email: 'jo@example.com' }, { data: [] }, /No Stripe customer has the email/],
  [{ customerId: 'cus_1' }, { id: 'cus_1', deleted: true }, /has been deleted/],
  [{ customerId: 'cus_1' }, reply(404, { error: { message: 'No such customer' } }), /404: No such customer$/],
  [{ customerId: ' ' }, {}, /Fill in/],
])('get-customer with %j fails', async (input, given, message) => {
  await expect(runAction(getCustomer, input, { answer: given })).rejects.toThrow(message);
});

const order = {
  customerId: 'cus_1',
  currency: 'EUR',
  lineItems: [{ description: 'Seat', amount: 1250, quantity: 3 }, { amount: -500 }],
};
const draft = typed('Answer<Stripe.Invoice>', { id: 'in_1', status: 'draft', number: null, hosted_invoice_url: null });
const open = typed('Answer<Stripe.Invoice>', {
  id: 'in_1',
  status: 'open',
  number: 'A-1',
  currency: 'eur',
  hosted_invoice_url: 'https://pay.test',
});

test('create-invoice makes a draft, adds its lines and finalises it, each under a key of its own', async () => {
  async function sdk(origin) {
    const { invoices, invoiceItems } = client(origin);
    const billing = { customer: 'cus_1', currency: 'eur' };
    const terms = {
      ...billing,
      collection_method: 'send_invoice',
      days_until_due: 30,
      auto_advance: false,
      metadata: { po: '9' },
    };
    const line = (fields) => typed('Line', { ...billing, invoice: 'in_1', ...fields });
    const keyed = (part) => ({ idempotencyKey: `step-key-${part}` });
    await invoices.create(typed('Stripe.InvoiceCreateParams', terms), keyed('invoice'));
    await invoiceItems.create(line({ description: 'Seat', quantity: 3, unit_amount_decimal: '1250' }), keyed('line-0'));
    await invoiceItems.create(line({ quantity: 1, unit_amount_decimal: '-500' }), keyed('line-1'));
    await invoices.finalizeInvoice(
      'in_1',
      typed('Stripe.InvoiceFinalizeInvoiceParams', { auto_advance: true }),
      keyed('finalize'),
    );
  }
  const input = { ...order, metadata: { po: '9' } };
  const { output } = await expectSameAsSdk(createInvoice, input, { answer: inTurn(draft, {}, {}, open), sdk, headers });
  expect(output).toEqual({
    id: 'in_1',
    status: 'open',
    number: 'A-1',
    currency: 'eur',
    hostedInvoiceUrl: 'https://pay.test',
  });
});

test('an invoice that is charged has no due date, and one that is not finalised stays a draft', async () => {
  const input = { ...order, collectionMethod: 'charge_automatically', autoAdvance: false };
  const { calls, output } = await runAction(createInvoice, input, { answer: inTurn(draft, {}, {}) });
  expect(calls[0].body).not.toHaveProperty('days_until_due');
  expect(output.status).toBe('draft');
});

test("without a currency, an invoice and its lines are in the customer's", async () => {
  const inYen = ({ body }) =>
    (body.currency ?? 'jpy') === 'jpy'
      ? typed('Answer<Stripe.Invoice>', { id: 'in_1', currency: 'jpy' })
      : reply(400, { error: { message: 'You cannot combine currencies on a single customer' } });
  const { calls, output } = await runAction(createInvoice, { ...order, currency: undefined }, { answer: inYen });
  expect([calls.map(({ body }) => body.currency), output.currency]).toEqual([
    [undefined, 'jpy', 'jpy', undefined],
    'jpy',
  ]);
});

test.each([
  [500, false],
  [400, true],
])('after a %i, Stripe-Should-Retry: %s decides', async (status, retry) => {
  const refusal = reply(status, {}, { 'stripe-should-retry': String(retry) });
  await expect(runAction(createCustomer, { email: 'a' }, { answer: refusal })).rejects.toMatchObject({ retry });
});

test('a second attempt goes on from the line that failed', async () => {
  const step = createStep(createInvoice, { answer: inTurn(draft, {}, reply(409), {}, open) });
  await expect(step.run(order)).rejects.toMatchObject({ retry: true });
  await step.run(order);
  const parts = step.calls.map((call) => call.headers['idempotency-key'].replace('step-key-', ''));
  expect(parts).toEqual(['invoice', 'line-0', 'line-1', 'line-1', 'finalize']);
});

test('a metadata key cannot set another field', async () => {
  await expect(runAction(createCustomer, { email: 'a', metadata: { 'a][b': 1 } })).rejects.toThrow(/square brackets/);
});
