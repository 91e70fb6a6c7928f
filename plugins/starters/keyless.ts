import type { Starter } from '../_sdk/index.ts';
import { paymentApproval } from './payment-approval.ts';

// Each trigger's pin is a sample, so that Run works at the first try.

const salesReport: Starter = {
  slug: 'sales-report',
  name: 'Total a CSV by region',
  description: 'Reads sales from CSV, adds up each region in a loop, and writes a report to download.',
  document: {
    nodes: [
      {
        id: 'start',
        type: 'trigger/manual',
        label: 'Sales as CSV',
        pinned: { csv: 'region,item,amount\nNorth,Lamp,45.50\nSouth,Desk,320\nNorth,Chair,129.90\nWest,Lamp,45.50' },
      },
      { id: 'sales', type: 'data/parse-csv', label: 'Read the rows', config: { source: '{{ trigger.csv }}' } },
      {
        id: 'regions',
        type: 'data/group',
        label: 'Group by region',
        config: { items: '{{ steps.sales.rows }}', by: 'region' },
      },
      {
        id: 'totals',
        type: 'flow/loop',
        label: 'For each region',
        config: {
          items: '{{ steps.regions.groups }}',
          collect: { region: '{{ loop.item.key }}', sales: '{{ steps.add.count }}', total: '{{ steps.add.sum }}' },
        },
      },
      { id: 'add', type: 'data/sum', label: 'Add it up', config: { items: '{{ loop.item.items }}', by: 'amount' } },
      {
        id: 'ranked',
        type: 'data/sort',
        label: 'Best first',
        config: { items: '{{ steps.totals.results }}', by: 'total', order: 'descending' },
      },
      {
        id: 'report',
        type: 'data/write-csv',
        label: 'Write the report',
        config: { rows: '{{ steps.ranked.items }}', fileName: 'sales-by-region.csv' },
      },
    ],
    edges: [
      { from: 'start', to: 'sales' },
      { from: 'sales', to: 'regions' },
      { from: 'regions', to: 'totals' },
      { from: 'totals', port: 'each', to: 'add' },
      { from: 'totals', port: 'done', to: 'ranked' },
      { from: 'ranked', to: 'report' },
    ],
    output: { regions: '{{ steps.ranked.items }}', report: '{{ steps.report.file }}' },
  },
};

const expenseApproval: Starter = {
  slug: 'expense-approval',
  name: 'Approve expenses from a form',
  description: 'Hosts a form, lets small claims through, and waits up to a week for a person to decide the rest.',
  document: {
    nodes: [
      {
        id: 'claim',
        type: 'trigger/form',
        label: 'Expense claim',
        config: {
          title: 'Claim an expense',
          fields: [
            { name: 'email', label: 'Your email', type: 'email', required: true },
            { name: 'amount', label: 'Amount', type: 'number', required: true, min: 0 },
            { name: 'reason', label: 'What was it for?', type: 'multiline', required: true },
          ],
        },
        pinned: { email: 'claimant@example.com', amount: 240, reason: 'Train tickets' },
      },
      { id: 'large', type: 'flow/condition', label: 'Over 100?', config: { if: '{{ trigger.amount > 100 }}' } },
      {
        id: 'review',
        type: 'flow/approval',
        label: 'Review the claim',
        config: { message: '{{ trigger.email }} claims {{ trigger.amount }} for: {{ trigger.reason }}', timeout: '7d' },
      },
      {
        id: 'accept',
        type: 'data/set',
        label: 'Accept',
        config: { value: { accepted: true, amount: '{{ trigger.amount }}' } },
      },
      {
        id: 'decline',
        type: 'data/set',
        label: 'Decline',
        config: { value: { accepted: false, reason: '{{ steps.review?.comment ?? "It was not approved" }}' } },
      },
    ],
    edges: [
      { from: 'claim', to: 'large' },
      { from: 'large', port: 'true', to: 'review' },
      { from: 'large', port: 'false', to: 'accept' },
      { from: 'review', port: 'approved', to: 'accept' },
      { from: 'review', port: 'rejected', to: 'decline' },
      { from: 'review', port: 'timeout', to: 'decline' },
    ],
    output: '{{ steps.accept ?? steps.decline }}',
  },
};

const QUOTE_CODE = `const subtotal = input.reduce((sum, line) => sum + line.price * line.quantity, 0);
const shipping = subtotal >= 100 ? 0 : 7.5;
return { subtotal, shipping, total: subtotal + shipping };`;

const quoteEndpoint: Starter = {
  slug: 'quote-endpoint',
  name: 'Serve a price quote as an API',
  description: 'Answers a webhook with a quote worked out in JavaScript, or with a 400 when the basket is empty.',
  document: {
    nodes: [
      {
        id: 'request',
        type: 'trigger/webhook',
        label: 'Basket arrives',
        config: { auth: 'none', respond: 'node' },
        pinned: { method: 'POST', headers: {}, query: {}, body: { lines: [{ price: 20, quantity: 3 }] } },
      },
      {
        id: 'filled',
        type: 'flow/condition',
        label: 'Any lines?',
        config: { if: '{{ trigger.body?.lines?.length > 0 }}' },
      },
      {
        id: 'quote',
        type: 'data/code',
        label: 'Work out the quote',
        config: { input: '{{ trigger.body.lines }}', code: QUOTE_CODE },
      },
      { id: 'answer', type: 'flow/respond', label: 'Send the quote', config: { body: '{{ steps.quote }}' } },
      {
        id: 'refuse',
        type: 'flow/respond',
        label: 'Refuse',
        config: { status: 400, body: { error: 'Send "lines", each with a price and a quantity' } },
      },
    ],
    edges: [
      { from: 'request', to: 'filled' },
      { from: 'filled', port: 'true', to: 'quote' },
      { from: 'quote', to: 'answer' },
      { from: 'filled', port: 'false', to: 'refuse' },
    ],
    output: '{{ steps.quote ?? null }}',
  },
};

export const keyless = [salesReport, expenseApproval, quoteEndpoint, paymentApproval];
