import { type ActionContext, ActionError, defineAction, field, type StoreChange, z } from '../_sdk/index.ts';

const key = field
  .text('Key', { description: 'Every workflow of the workspace sees the same keys', example: 'order-{{ trigger.id }}' })
  .min(1);

const ttlField = (description: string) =>
  z
    .string()
    .optional()
    .meta({ title: 'Expires after', description, widget: 'duration', examples: ['7d'] });

function storeOf({ store }: ActionContext) {
  if (!store) throw new ActionError('There is no store here');
  return store;
}

const change = (context: ActionContext, what: StoreChange) => storeOf(context).change(what, context.idempotencyKey);

export const get = defineAction({
  slug: 'get',
  label: 'Get a stored value',
  description: 'Reads what an earlier run kept under a key',
  keywords: ['read', 'load'],
  input: z.object({ key }),
  output: z.object({ found: z.boolean(), value: z.unknown() }),
  run: (input, context) => storeOf(context).get(input.key),
});

export const set = defineAction({
  slug: 'set',
  label: 'Store a value',
  description: 'Keeps a value under a key, for later runs',
  keywords: ['save', 'write', 'set'],
  input: z.object({ key, value: field.json('Value'), ttl: ttlField('Without it, the key stays until it is deleted') }),
  output: z.object({ value: z.unknown() }),
  async run(input, context) {
    const { value } = await change(context, { type: 'set', ...input });
    return { value };
  },
});

export const add = defineAction({
  slug: 'add',
  label: 'Add to a counter',
  description: 'Adds to the number under a key, which starts at 0. No two steps get in each other’s way',
  keywords: ['increment', 'count', 'sequence', 'next number'],
  input: z.object({
    key,
    amount: field.number('Amount', { description: 'A negative one subtracts' }).default(1),
    ttl: ttlField('Counted from when the counter starts. Adding to it does not put this off'),
  }),
  output: z.object({ value: z.number() }),
  async run(input, context) {
    const { value } = await change(context, { type: 'add', ...input });
    return { value: Number(value) };
  },
});

export const claim = defineAction({
  slug: 'claim',
  label: 'Claim a key',
  description: 'Says whether this step is the first to ask for a key, so that a thing is done once',
  keywords: ['deduplicate', 'once', 'lock', 'seen before'],
  input: z.object({ key, ttl: ttlField('After this, the key can be claimed again') }),
  output: z.object({ first: z.boolean() }),
  async run(input, context) {
    const { found } = await change(context, { type: 'claim', ...input });
    return { first: !found };
  },
});

export const remove = defineAction({
  slug: 'delete',
  label: 'Delete a stored value',
  description: 'Removes a key, which also releases a claim',
  keywords: ['forget', 'release', 'reset'],
  input: z.object({ key }),
  output: z.object({ found: z.boolean() }),
  async run(input, context) {
    const { found } = await change(context, { type: 'delete', ...input });
    return { found };
  },
});
