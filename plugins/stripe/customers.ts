import { ActionError, defineAction, field, type Http, maybe, path, z } from '../_sdk/index.ts';
import { connection } from './connection.ts';
import { metadataField, toForm } from './form.ts';

const customer = z.object({
  id: z.string(),
  email: maybe(z.string()),
  name: maybe(z.string()),
  phone: maybe(z.string()),
  description: maybe(z.string()),
  created: maybe(z.number()).describe('Seconds since 1970'),
  metadata: maybe(z.record(z.string(), z.unknown())),
});

export const createCustomer = defineAction({
  slug: 'create-customer',
  label: 'Create customer',
  description: 'Creates a customer',
  connection,
  input: z.object({
    email: field.text('Email', { example: 'jo@example.com' }).trim().min(1),
    name: field.text('Name').optional(),
    phone: field.text('Phone', { group: 'More' }).optional(),
    description: field.text('Description', { group: 'More' }).optional(),
    metadata: metadataField,
  }),
  output: customer,
  display: [{ as: 'card' }],

  run({ metadata, ...fields }, { http, idempotencyKey }) {
    const headers = { 'idempotency-key': idempotencyKey };
    return http.json({ url: 'customers', headers, form: toForm(fields, metadata) }, customer);
  },
});

async function findById(http: Http, id: string) {
  const answer = customer.extend({ deleted: z.boolean().optional() });
  const { deleted, ...found } = await http.json({ url: path`customers/${id}` }, answer);
  if (deleted) throw new ActionError(`The Stripe customer ${id} has been deleted`);
  return found;
}

async function findByEmail(http: Http, email: string) {
  const { data } = await http.json(
    { url: 'customers', query: { email, limit: 1 } },
    z.object({ data: z.array(customer) }),
  );
  if (!data[0]) throw new ActionError(`No Stripe customer has the email ${email}`);
  return data[0];
}

export const getCustomer = defineAction({
  slug: 'get-customer',
  label: 'Get customer',
  description: 'Finds a customer by id, or the newest one with an email address',
  connection,
  input: z.object({
    customerId: field.text('Customer id', { example: 'cus_123' }).trim().optional(),
    email: field.text('Email', { description: 'Used when there is no id. Case matters' }).trim().optional(),
  }),
  output: customer,
  display: [{ as: 'card' }],

  async run({ customerId, email }, { http }) {
    if (customerId) return findById(http, customerId);
    if (email) return findByEmail(http, email);
    throw new ActionError('Fill in "customerId" or "email"');
  },
});
