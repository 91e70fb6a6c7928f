import { expect, test } from 'vitest';
import { catalogue } from '../../engine/registry/catalogue.ts';
import { makeWorkspace } from '../../testing/accounts.ts';
import { ok } from '../../testing/app.ts';
import { fakeService } from '../../testing/service.ts';
import { ACTIONS } from './source/actions.ts';
import { action, importOne, oldFile, said, send } from './testing/files.ts';

const ISSUE = { owner: 'o', repo: 'r', title: 'T', body: 'B', labels: 'a, b', assignees: 'c' };
const USER = { firstName: 'A', lastName: 'B', publicMetadata: '{"a":1}', privateMetadata: '{"b":"{{@t:T.b}}"}' };
const IMAGE = { imageUrl: 'https://a.test/i.png' };

/** Every action with every setting, as the old editor stores them. */
const STORED = {
  'ai-gateway/generate-text': {
    aiPrompt: 'P',
    aiModel: 'openai/gpt-5',
    aiFormat: 'object',
    aiSchema: '[{"name":"n","type":"number"}]',
  },
  'ai-gateway/generate-image': { imagePrompt: 'P', imageModel: 'bfl/flux-kontext-pro' },
  'blob/put': { pathname: 'a.txt', body: 'B', contentType: 'text/plain', access: 'public', addRandomSuffix: 'false' },
  'blob/list': { prefix: 'a', limit: '10', cursor: 'c' },
  'clerk/get-user': { userId: 'u' },
  'clerk/create-user': { emailAddress: 'a@example.com', password: 'p', ...USER },
  'clerk/update-user': { userId: 'u', ...USER },
  'clerk/delete-user': { userId: 'u' },
  'fal/generate-image': { prompt: 'P', model: 'fal-ai/flux/dev', imageSize: 'square', numImages: '2' },
  'fal/generate-video': { prompt: 'P', model: 'fal-ai/minimax-video', ...IMAGE },
  'fal/upscale-image': { model: 'fal-ai/real-esrgan', scale: '4', ...IMAGE },
  'fal/remove-background': IMAGE,
  'fal/image-to-image': { prompt: 'P', model: 'fal-ai/flux-pro/v1/redux', strength: '0.25', ...IMAGE },
  'firecrawl/scrape': { url: 'https://a.test', formats: ['markdown', 'html'] },
  'firecrawl/search': { query: 'Q', limit: 3 },
  'github/create-issue': ISSUE,
  'github/list-issues': { owner: 'o', repo: 'r', state: 'all', labels: 'a', assignee: 'c', perPage: '5' },
  'github/get-issue': { owner: 'o', repo: 'r', issueNumber: '1' },
  'github/update-issue': { ...ISSUE, issueNumber: '{{@t:T.n}}', state: 'closed' },
  'linear/create-ticket': { ticketTitle: 'T', ticketDescription: 'D', ticketPriority: '1' },
  'linear/find-issues': { linearAssigneeId: 'a', linearTeamId: 't', linearStatus: 'in_progress', linearLabel: 'l' },
  'perplexity/search': { query: 'Q', searchFocus: 'news' },
  'perplexity/ask': { question: 'Q', systemPrompt: 'S', model: 'sonar-pro' },
  'perplexity/research': { topic: 'T', depth: 'brief' },
  'resend/send-email': {
    emailTo: 'a@example.com, b@example.com',
    emailSubject: 'S',
    emailBody: 'B',
    emailFrom: 'f@example.com',
    emailCc: 'c@example.com',
    emailBcc: '{{@t:T.bcc}}',
    emailReplyTo: 'r@example.com',
    emailScheduledAt: 'in 1 hour',
    emailTopicId: 't',
  },
  'slack/send-message': { slackChannel: '#a', slackMessage: 'M' },
  'stripe/create-customer': { email: 'a@example.com', name: 'N', phone: '1', description: 'D', metadata: '{"a":"b"}' },
  'stripe/get-customer': { customerId: 'cus_1', email: 'a@example.com' },
  'stripe/create-invoice': {
    customerId: 'cus_1',
    lineItems: '[{"description":"{{@t:T.what}}","amount":{{@t:T.cents}},"quantity":2}]',
    description: 'D',
    daysUntilDue: '7',
    autoAdvance: 'false',
    collectionMethod: 'send_invoice',
    metadata: '{}',
  },
  'superagent/guard': { text: 'T' },
  'superagent/redact': { text: 'T', entities: 'email, phone' },
  'v0/create-chat': { message: 'M', system: 'S' },
  'v0/send-message': { chatId: 'c', message: 'M' },
  'webflow/list-sites': {},
  'webflow/get-site': { siteId: 's' },
  'webflow/publish-site': { siteId: 's', publishToWebflowSubdomain: 'true', customDomainIds: 'a,b' },
};

test('every mapped field and output exists in the catalogue', () => {
  const missing = [...ACTIONS].flatMap(([type, { fields, renamed = {}, list }]) => {
    const { input, output } = catalogue.get(type);
    const inputs = Object.values(fields).filter((name) => !input.properties[name]);
    const outputs = [...Object.values(renamed), list].filter((name) => name && !output.properties[name]);
    return [...inputs, ...outputs].map((name) => `${type}: ${name}`);
  });
  expect([ACTIONS.size, missing]).toEqual([36, []]);
});

test('all 36 actions import with every setting, take the one connection that fits, and publish', async () => {
  const { headers } = await makeWorkspace();
  for (const type of new Set(Object.keys(STORED).map((id) => id.split('/')[0])))
    await ok('POST', '/connections', { name: `my-${type}`, type, values: { apiKey: 'a-key-for-tests' } }, headers);
  const nodes = Object.entries(STORED).map(([type, config], index) => [
    `n${index}`,
    action(type, { ...config, integrationId: 'k3x9' }),
  ]);
  const file = oldFile(Object.fromEntries(nodes), nodes.map(([id]) => `t > ${id}`).join(','));
  const [{ id, document, report }] = (await ok('POST', '/import', file, headers)).items;

  expect(document.nodes.slice(1).map(({ type }) => type)).toEqual([...ACTIONS.keys()]);
  expect(report.blocked).toEqual([]);
  expect(said(report.converted) + said(report.attention)).not.toMatch(/left out|has no field/);
  const configOf = (type) => document.nodes.find((node) => node.type === type).config;
  expect(configOf('ai-gateway/generate-text').schema.properties).toEqual({ n: { type: 'number' } });
  expect(configOf('blob/put').addRandomSuffix).toBe(false);
  expect(configOf('firecrawl/scrape').formats).toEqual(['markdown', 'html']);
  expect(configOf('resend/send-email').to).toEqual(['a@example.com', 'b@example.com']);
  await ok('POST', `/workflows/${id}/publish`, {}, headers);
});

test('aliases and labels find their action, and the settings tell a shared label apart', async () => {
  const written = [['Scrape'], ['Search'], ['Send Message'], ['Generate Image'], ['Generate Image', { prompt: 'P' }]];
  const { document, report } = await importOne(oldFile({ ...written.map(([name, config]) => action(name, config)) }));
  expect(document.nodes.slice(0, 5).map(({ type }) => type)).toEqual([
    'firecrawl/scrape',
    'firecrawl/search',
    'v0/send-message',
    'ai-gateway/generate-image',
    'fal/generate-image',
  ]);
  expect(said(report.blocked)).toMatch(/"url" is required/);
});

test('paths reach into wrapped and renamed outputs in a real run', async () => {
  const { headers } = await makeWorkspace();
  const services = {
    clerk: fakeService(() => ({ id: 'user_1', first_name: 'Ann', email_addresses: [] })),
    firecrawl: fakeService(() => ({ success: true, data: { web: [{ url: 'https://found.test' }] } })),
  };
  for (const [type, { url }] of Object.entries(services))
    await ok(
      'POST',
      '/connections',
      { name: type, type, values: { apiKey: 'a-key-for-tests', baseUrl: url } },
      headers,
    );
  const out = fakeService();
  const nodes = {
    u: action('clerk/get-user', { userId: '{{@t:T.id}}' }),
    s: action('Search', { query: '{{@u:U.firstName}}' }),
    out: send(out.url, '{{@u:U.data.id}} {{@u:U.id}} {{@s:S.data.0.url}}'),
  };
  const [{ id }] = (await ok('POST', '/import', oldFile(nodes, 't > u > s > out'), headers)).items;
  expect((await ok('POST', `/workflows/${id}/runs?wait=100`, { input: { id: 1 } }, headers)).error).toBeNull();
  expect([services.firecrawl.calls[0].json.query, out.calls[0].text]).toEqual([
    'Ann',
    'user_1 user_1 https://found.test',
  ]);
});
