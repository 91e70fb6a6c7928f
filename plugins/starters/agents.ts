import type { Starter } from '../_sdk/index.ts';

const order = { type: 'string', description: 'The order number', examples: ['1042'] };

export const supportAgent: Starter = {
  slug: 'support-agent',
  name: 'A support agent that can refund',
  description: 'Answers on a chat page and looks up orders. Each refund waits until a person approves it.',
  document: {
    nodes: [
      {
        id: 'chat',
        type: 'trigger/chat',
        label: 'Customer writes',
        config: { title: 'Support', greeting: 'Hello! Ask me about an order, such as 1042.' },
      },
      {
        id: 'support',
        type: 'ai/agent',
        label: 'Support agent',
        config: {
          model: 'gpt-5-mini',
          instructions:
            'You answer the customers of a shop, briefly. Look an order up before you speak of it. Refund an order only when asked to, and say that it is refunded only once the tool has said so.',
          prompt: '{{ trigger.message }}',
          memory: { key: '{{ trigger.sessionId }}' },
          tools: [
            {
              port: 'find_order',
              description: 'Looks up an order by its number',
              input: { type: 'object', properties: { order }, required: ['order'] },
              result: '{{ steps.orders[tool.input.order] ?? "There is no such order" }}',
            },
            {
              port: 'refund',
              description: 'Refunds an order, once a person has approved it',
              input: {
                type: 'object',
                properties: { order, reason: { type: 'string' } },
                required: ['order', 'reason'],
              },
            },
          ],
        },
      },
      {
        id: 'orders',
        type: 'data/set',
        label: 'Sample orders',
        description: "Replace this with a call to your shop's API",
        config: {
          value: {
            1042: { item: 'Desk lamp', total: 49, status: 'delivered' },
            1043: { item: 'Notebook', total: 12, status: 'shipped' },
          },
        },
      },
      {
        id: 'review',
        type: 'flow/approval',
        label: 'Approve the refund',
        config: { message: 'Refund order {{ tool.input.order }}? The reason: {{ tool.input.reason }}', timeout: '3d' },
      },
      {
        id: 'pay',
        type: 'data/set',
        label: 'Sample refund',
        description: 'Replace this with the step that pays the money back',
        config: { value: { refunded: '{{ tool.input.order }}' } },
      },
    ],
    edges: [
      { from: 'chat', to: 'support' },
      { from: 'support', port: 'find_order', to: 'orders' },
      { from: 'support', port: 'refund', to: 'review' },
      { from: 'review', port: 'approved', to: 'pay' },
    ],
  },
};
