import type { Starter } from '../_sdk/index.ts';

const uptimeAlert: Starter = {
  slug: 'uptime-alert',
  name: 'Tell Slack when a site is down',
  description: 'Checks an address every five minutes, and posts to a channel when three tries in a row fail.',
  document: {
    nodes: [
      {
        id: 'tick',
        type: 'trigger/schedule',
        label: 'Every five minutes',
        config: { cron: '*/5 * * * *', overlap: 'skip' },
      },
      {
        id: 'check',
        type: 'http/request',
        label: 'Check the site',
        config: { url: 'https://example.com/' },
        retry: { attempts: 3, delay: '10s' },
        timeout: '15s',
        onError: 'branch',
      },
      {
        id: 'alert',
        type: 'slack/send-message',
        label: 'Raise the alarm',
        config: { channel: '#alerts', text: 'The site is down: {{ steps.check.error.message }}' },
      },
    ],
    edges: [
      { from: 'tick', to: 'check' },
      { from: 'check', port: 'error', to: 'alert' },
    ],
  },
};

const issueToTicket: Starter = {
  slug: 'issue-to-ticket',
  name: 'Turn GitHub issues into Linear tickets',
  description: "Checks GitHub's signature, opens a ticket for each new issue, and links to it in Slack.",
  document: {
    nodes: [
      {
        id: 'event',
        type: 'trigger/webhook',
        label: 'GitHub event',
        config: { auth: 'github' },
        pinned: {
          method: 'POST',
          headers: { 'x-github-event': 'issues' },
          query: {},
          body: {
            action: 'opened',
            issue: { title: 'Checkout fails on Safari', body: 'Pay does nothing.', html_url: 'https://example.com/1' },
          },
        },
      },
      {
        id: 'opened',
        type: 'flow/condition',
        label: 'A new issue?',
        config: { if: '{{ trigger.headers["x-github-event"] === "issues" && trigger.body.action === "opened" }}' },
      },
      {
        id: 'ticket',
        type: 'linear/create-ticket',
        label: 'Open a ticket',
        config: {
          title: '{{ trigger.body.issue.title }}',
          description: '{{ trigger.body.issue.body }}\n\nFrom {{ trigger.body.issue.html_url }}',
        },
      },
      {
        id: 'tell',
        type: 'slack/send-message',
        label: 'Tell the team',
        config: { channel: '#triage', text: 'New ticket: {{ steps.ticket.title }} {{ steps.ticket.url }}' },
      },
    ],
    edges: [
      { from: 'event', to: 'opened' },
      { from: 'opened', port: 'true', to: 'ticket' },
      { from: 'ticket', to: 'tell' },
    ],
  },
};

const welcomeEmails: Starter = {
  slug: 'welcome-emails',
  name: 'Welcome a sign-up, then follow up',
  description: 'Emails whoever fills in a form, sleeps for three days at no cost, and emails them again.',
  document: {
    nodes: [
      {
        id: 'signup',
        type: 'trigger/form',
        label: 'Sign-up form',
        config: {
          title: 'Sign up',
          fields: [
            { name: 'name', label: 'Name', required: true },
            { name: 'email', label: 'Email', type: 'email', required: true },
          ],
        },
      },
      {
        id: 'welcome',
        type: 'resend/send-email',
        label: 'Say welcome',
        config: {
          to: ['{{ trigger.email }}'],
          subject: 'Welcome aboard',
          text: 'Hello {{ trigger.name }},\n\nThank you for signing up.',
        },
      },
      { id: 'pause', type: 'flow/delay', label: 'Wait three days', config: { for: '3d' } },
      {
        id: 'follow_up',
        type: 'resend/send-email',
        label: 'Follow up',
        config: {
          to: ['{{ trigger.email }}'],
          subject: 'How is it going?',
          text: 'Hello {{ trigger.name }},\n\nIf anything is in your way, reply and tell us.',
        },
      },
    ],
    edges: [
      { from: 'signup', to: 'welcome' },
      { from: 'welcome', to: 'pause' },
      { from: 'pause', to: 'follow_up' },
    ],
  },
};

const supportTriage: Starter = {
  slug: 'support-triage',
  name: 'Sort support requests with a model',
  description: 'Has a model classify each request. A bug becomes a ticket, and anything else goes to Slack.',
  document: {
    nodes: [
      {
        id: 'request',
        type: 'trigger/form',
        label: 'Support form',
        config: {
          title: 'How can we help?',
          fields: [
            { name: 'email', label: 'Email', type: 'email', required: true },
            { name: 'message', label: 'Message', type: 'multiline', required: true },
          ],
        },
        pinned: { email: 'customer@example.com', message: 'The export button gives me an empty file.' },
      },
      {
        id: 'classify',
        type: 'ai-gateway/generate-text',
        label: 'Classify it',
        config: {
          system: 'Classify this support request, and sum it up in at most ten words.',
          prompt: '{{ trigger.message }}',
          schema: {
            type: 'object',
            properties: { kind: { type: 'string', enum: ['bug', 'billing', 'question'] }, summary: { type: 'string' } },
            required: ['kind', 'summary'],
          },
        },
      },
      {
        id: 'is_bug',
        type: 'flow/condition',
        label: 'A bug?',
        config: { if: '{{ steps.classify.object.kind === "bug" }}' },
      },
      {
        id: 'ticket',
        type: 'linear/create-ticket',
        label: 'Open a ticket',
        config: {
          title: '{{ steps.classify.object.summary }}',
          description: '{{ trigger.message }}\n\nFrom {{ trigger.email }}',
        },
      },
      {
        id: 'tell',
        type: 'slack/send-message',
        label: 'Pass it to support',
        config: {
          channel: '#support',
          text: '{{ steps.classify.object.kind }} from {{ trigger.email }}: {{ steps.classify.object.summary }}',
        },
      },
    ],
    edges: [
      { from: 'request', to: 'classify' },
      { from: 'classify', to: 'is_bug' },
      { from: 'is_bug', port: 'true', to: 'ticket' },
      { from: 'is_bug', port: 'false', to: 'tell' },
    ],
  },
};

const pageDigest: Starter = {
  slug: 'page-digest',
  name: 'Sum up a web page each morning',
  description: 'Reads a page on weekdays at nine, has a model pick out what matters, and posts that to Slack.',
  document: {
    nodes: [
      { id: 'morning', type: 'trigger/schedule', label: 'Weekdays at nine', config: { cron: '0 9 * * 1-5' } },
      { id: 'page', type: 'firecrawl/scrape', label: 'Read the page', config: { url: 'https://example.com/' } },
      {
        id: 'digest',
        type: 'ai-gateway/generate-text',
        label: 'Sum it up',
        config: {
          system: 'Give the five main points of this page, one line each.',
          prompt: '{{ steps.page.markdown }}',
        },
      },
      {
        id: 'post',
        type: 'slack/send-message',
        label: 'Post the digest',
        config: { channel: '#news', text: "Today's digest:\n{{ steps.digest.text }}" },
      },
    ],
    edges: [
      { from: 'morning', to: 'page' },
      { from: 'page', to: 'digest' },
      { from: 'digest', to: 'post' },
    ],
  },
};

const approvedInvoice: Starter = {
  slug: 'approved-invoice',
  name: 'Send a Stripe invoice once approved',
  description: 'Takes an order by webhook, waits for a person to approve it, and invoices the customer.',
  document: {
    nodes: [
      {
        id: 'order',
        type: 'trigger/webhook',
        label: 'Order arrives',
        pinned: {
          method: 'POST',
          headers: {},
          query: {},
          body: { email: 'customer@example.com', description: 'Consulting, one day', cents: 90_000 },
        },
      },
      {
        id: 'customer',
        type: 'stripe/get-customer',
        label: 'Find the customer',
        config: { email: '{{ trigger.body.email }}' },
      },
      {
        id: 'review',
        type: 'flow/approval',
        label: 'Approve the invoice',
        config: {
          message:
            'Invoice {{ trigger.body.email }} {{ trigger.body.cents / 100 }} for {{ trigger.body.description }}?',
          timeout: '7d',
        },
      },
      {
        id: 'invoice',
        type: 'stripe/create-invoice',
        label: 'Create the invoice',
        config: {
          customerId: '{{ steps.customer.id }}',
          lineItems: [{ description: '{{ trigger.body.description }}', amount: '{{ trigger.body.cents }}' }],
        },
      },
    ],
    edges: [
      { from: 'order', to: 'customer' },
      { from: 'customer', to: 'review' },
      { from: 'review', port: 'approved', to: 'invoice' },
    ],
  },
};

export const withServices = [uptimeAlert, issueToTicket, welcomeEmails, supportTriage, pageDigest, approvedInvoice];
