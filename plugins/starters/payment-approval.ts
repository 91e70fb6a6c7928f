import type { Starter } from '../_sdk/index.ts';

export const paymentApproval: Starter = {
  slug: 'payment-approval',
  name: 'Release payments with two approvals',
  description: 'Takes a payment request, asks one member to approve it or two above 1,000, and records who did.',
  document: {
    nodes: [
      {
        id: 'request',
        type: 'trigger/form',
        label: 'Payment request',
        config: {
          title: 'Request a payment',
          fields: [
            { name: 'payee', label: 'Who is paid?', type: 'text', required: true },
            { name: 'amount', label: 'Amount', type: 'number', required: true, min: 0 },
          ],
        },
        pinned: { payee: 'Office supplies', amount: 640 },
      },
      {
        id: 'review',
        type: 'flow/approval',
        label: 'Approve the payment',
        config: {
          message: 'Pay {{ trigger.amount }} to {{ trigger.payee }}?',
          required: '{{ trigger.amount > 1000 ? 2 : 1 }}',
          timeout: '7d',
        },
      },
      {
        id: 'release',
        type: 'data/set',
        label: 'Release',
        config: {
          value: {
            released: true,
            amount: '{{ trigger.amount }}',
            approvedBy: '{{ steps.review.decisions.map((decision) => decision.by) }}',
          },
        },
      },
      {
        id: 'hold',
        type: 'data/set',
        label: 'Hold',
        config: { value: { released: false, reason: '{{ steps.review.comment ?? "It was not approved" }}' } },
      },
    ],
    edges: [
      { from: 'request', to: 'review' },
      { from: 'review', port: 'approved', to: 'release' },
      { from: 'review', port: 'rejected', to: 'hold' },
      { from: 'review', port: 'timeout', to: 'hold' },
    ],
    output: '{{ steps.release ?? steps.hold }}',
  },
};
