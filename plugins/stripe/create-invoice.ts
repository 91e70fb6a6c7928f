import { defineAction, field, maybe, path, z } from '../_sdk/index.ts';
import { connection } from './connection.ts';
import { metadataField, toForm } from './form.ts';

/** Stripe's own limit for an invoice. */
const MOST_LINES = 250;

const lineItem = z.object({
  description: field.text('Description').optional(),
  amount: field.number('Unit amount', { description: 'In the smallest unit, such as cents' }).int(),
  quantity: field.number('Quantity').int().min(0).default(1),
});

const invoice = z.object({
  id: z.string(),
  number: maybe(z.string()),
  status: maybe(z.string()),
  currency: maybe(z.string()),
  hosted_invoice_url: maybe(z.string()),
});

/** Saved so that a later attempt sends only the lines that are missing. */
const progressSchema = z.object({ draft: invoice, linesAdded: z.number() });

export const createInvoice = defineAction({
  slug: 'create-invoice',
  label: 'Create invoice',
  description: 'Creates an invoice with its lines, and finalises it',
  connection,
  timeoutMs: 5 * 60_000,
  input: z.object({
    customerId: field.text('Customer id', { example: 'cus_123' }).trim().min(1),
    lineItems: z
      .array(lineItem)
      .min(1)
      .max(MOST_LINES)
      .meta({
        title: 'Lines',
        description: 'Amounts are for one unit, in the smallest unit of the currency, such as cents',
        examples: [[{ description: 'Consulting', amount: 12_000, quantity: 2 }]],
      }),
    currency: field
      .text('Currency', { description: "Without one, the customer's, or else the account's" })
      .trim()
      .length(3)
      .optional(),
    description: field.text('Description').optional(),
    collectionMethod: field.select('Collection', ['send_invoice', 'charge_automatically']).default('send_invoice'),
    daysUntilDue: field
      .number('Days until due', { showWhen: { collectionMethod: ['send_invoice'] } })
      .int()
      .min(0)
      .default(30),
    autoAdvance: field
      .boolean('Finalise', { description: 'Lets Stripe collect it. When off, it stays a draft' })
      .default(true),
    metadata: metadataField,
  }),
  output: z.object({
    id: z.string(),
    number: z.string().nullable(),
    status: z.string().nullable(),
    currency: z.string().nullable(),
    hostedInvoiceUrl: z.string().nullable(),
  }),
  display: [{ as: 'link', path: 'hostedInvoiceUrl' }],

  async run(input, context) {
    const post = <Schema extends z.ZodType>(url: string, part: string, form: Record<string, unknown>, schema: Schema) =>
      context.http.json({ url, form, headers: { 'idempotency-key': `${context.idempotencyKey}-${part}` } }, schema);
    const billing = { customer: input.customerId, currency: input.currency?.toLowerCase() };
    const terms = {
      ...billing,
      description: input.description,
      collection_method: input.collectionMethod,
      days_until_due: input.collectionMethod === 'send_invoice' ? input.daysUntilDue : undefined,
      // Off until every line is there, so that Stripe never sends half an invoice by itself.
      auto_advance: false,
    };

    const saved = progressSchema.safeParse(context.progress).data;
    const draft = saved?.draft ?? (await post('invoices', 'invoice', toForm(terms, input.metadata), invoice));
    if (!saved) await context.saveProgress({ draft, linesAdded: 0 });

    // A draft that the first release saved has no currency, and was in dollars unless the step named one.
    const currency = billing.currency ?? draft.currency ?? 'usd';
    for (const [index, { description, amount, quantity }] of input.lineItems.entries()) {
      if (index < (saved?.linesAdded ?? 0)) continue;
      const line = toForm({
        ...billing,
        currency,
        invoice: draft.id,
        description,
        quantity,
        unit_amount_decimal: amount,
      });
      await post('invoiceitems', `line-${index}`, line, z.object({}));
      await context.saveProgress({ draft, linesAdded: index + 1 });
    }

    const { hosted_invoice_url: hostedInvoiceUrl, ...result } = input.autoAdvance
      ? await post(path`invoices/${draft.id}/finalize`, 'finalize', { auto_advance: true }, invoice)
      : draft;
    return { ...result, hostedInvoiceUrl };
  },
});
