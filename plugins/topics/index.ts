import { ActionError, defineAction, definePlugin, field, z } from '../_sdk/index.ts';

const publish = defineAction({
  slug: 'publish',
  label: 'Publish to topic',
  description: 'Sends a message to every workflow that has a trigger on the topic',
  input: z.object({
    topic: field
      .text('Topic', { example: 'orders.paid' })
      .regex(/^[\w.:-]{1,100}$/, 'Use up to 100 letters, digits and the signs . : _ -'),
    payload: field.json('Payload', { example: { order: '{{ trigger.body.id }}' } }).optional(),
    delay: z
      .string()
      .optional()
      .meta({ title: 'Delay', widget: 'duration', examples: ['10m'] }),
    idempotencyKey: field
      .text('Idempotency key', { description: 'Messages with the same key count as one, also across runs' })
      .optional(),
  }),
  output: z.object({ id: z.string(), deliverAt: z.iso.datetime() }),
  run({ topic, payload, delay, idempotencyKey }, context) {
    if (!context.publish) throw new ActionError('Topics exist only inside a Runnel instance');
    return context.publish({ topic, payload, delay, key: idempotencyKey || context.idempotencyKey });
  },
});

export default definePlugin({
  name: 'topics',
  label: 'Topics',
  icon: '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24" fill="none" stroke="#000" stroke-width="2" stroke-linecap="round"><circle cx="5" cy="12" r="2"/><path d="M7 12h13M7 11l12-6M7 13l12 6"/></svg>',
  actions: [publish],
});
