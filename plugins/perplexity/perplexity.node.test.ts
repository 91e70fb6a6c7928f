import Perplexity from '@perplexity-ai/perplexity_ai';
import { expect, test } from 'vitest';
import { createStep, inTurn, reply, runAction, TEST_KEY } from '../_sdk/testing/kit.ts';
import { expectSameAsSdk } from '../_sdk/testing/vendor-sdk.ts';
import { vendorTypes } from '../_sdk/testing/vendor-types.ts';
import { ask, research, search } from './actions.ts';
import { VENDOR_URL } from './complete.ts';
import { completion, source } from './testing/answers.ts';

const typed = vendorTypes(`import type Perplexity from '@perplexity-ai/perplexity_ai';
  type AgentRequest = Parameters<Perplexity['responses']['create']>[0];
  type AgentResponse = Awaited<ReturnType<Perplexity['responses']['retrieve']>>;
  type SonarRequest = Parameters<Perplexity['chat']['completions']['create']>[0];`);
const client = (baseURL) => new Perplexity({ apiKey: TEST_KEY, baseURL });
const response = typed('Answer<AgentResponse>', {
  model: 'perplexity/sonar',
  status: 'completed',
  output: [
    { type: 'search_results', results: [{ id: 1, snippet: 'A', ...source }] },
    { type: 'fetch_url_results', contents: [] },
    {
      type: 'message',
      content: [
        { type: 'output_text', text: 'Yes ' },
        { type: 'output_text', text: '[1]' },
      ],
    },
  ],
});
const provenance = { citations: [source.url], sources: [source] };

const agentApi = ({ body }) =>
  body.model?.startsWith('anthropic/') && !body.max_output_tokens
    ? reply(400, { error: { message: 'max_output_tokens is required when using Anthropic models' } })
    : response;

const sameAsAgentSdk = (action, input, request) =>
  expectSameAsSdk(action, input, {
    answer: agentApi,
    // The kit's HTTP client reaches no network, whatever the address.
    connection: { baseUrl: VENDOR_URL },
    sdk: (origin) => client(origin).responses.create(typed('AgentRequest', request)),
  });

test('search', async () => {
  const tools = [{ type: 'web_search', filters: { search_domain_filter: ['reddit.com'] } }];
  const { output } = await sameAsAgentSdk(
    search,
    { query: 'Why?', focus: 'reddit' },
    { preset: 'fast', input: 'Why?', tools },
  );
  expect(output).toEqual({ answer: 'Yes [1]', model: 'perplexity/sonar', ...provenance });
});

const withOwnSearch = { instructions: 'Be brief', input: 'Why?', tools: [{ type: 'web_search' }] };

test.each([
  ['high', { preset: 'high', input: 'Be brief\n\nWhy?' }],
  ['sonar-pro', { preset: 'low', input: 'Be brief\n\nWhy?' }],
  ['openai/gpt-5', { model: 'openai/gpt-5', ...withOwnSearch }],
  ['anthropic/claude-haiku-4-5', { model: 'anthropic/claude-haiku-4-5', max_output_tokens: 8192, ...withOwnSearch }],
])('ask with the model %s', async (model, request) => {
  await sameAsAgentSdk(ask, { question: 'Why?', system: 'Be brief', model }, request);
});

test('research', async () => {
  const instructions =
    'Report on the topic in two or three paragraphs. Keep to the main findings, and cite your sources.';
  const { output } = await sameAsAgentSdk(
    research,
    { topic: 'Tides', depth: 'brief' },
    { preset: 'low', input: `${instructions}\n\nTides` },
  );
  expect(output.report).toBe('Yes [1]');
});

test('a response that failed fails the step', async () => {
  const answer = typed('Answer<AgentResponse>', { status: 'failed', output: [], error: { message: 'Too long' } });
  await expect(runAction(ask, { question: 'Why?' }, { answer, connection: { baseUrl: VENDOR_URL } })).rejects.toThrow(
    'Too long',
  );
});

test.each([
  [VENDOR_URL, { ...response, status: 'incomplete' }, /stopped before the end/],
  [VENDOR_URL, { ...response, status: 'cancelled' }, /Its status is cancelled/],
  [
    'https://gateway.test',
    { choices: [{ message: { content: 'Ye' }, finish_reason: 'length' }] },
    /stopped before the end/,
  ],
])('half an answer from %s fails the step (%#)', async (baseUrl, answer, message) => {
  const step = createStep(ask, { answer, connection: { baseUrl } });
  await expect(step.run({ question: 'Why?', maxTokens: 20 })).rejects.toThrow(message);
  expect(step.calls[0].body.max_output_tokens ?? step.calls[0].body.max_tokens).toBe(20);
});

test('a gateway is asked for a Sonar completion', async () => {
  const request = typed('SonarRequest', {
    model: 'sonar',
    messages: [{ role: 'user', content: 'Why?' }],
    search_domain_filter: ['youtube.com'],
  });
  const sdk = (origin) => client(origin).chat.completions.create(request);
  const { output } = await expectSameAsSdk(search, { query: 'Why?', focus: 'youtube' }, { answer: completion, sdk });
  expect(output).toEqual({ answer: 'Yes [1]', model: 'sonar', ...provenance });
});

test.each([reply(404), reply(403, { error: { message: 'Sonar is now the Agent API' } })])(
  'a gateway without Sonar is asked through the Agent API (%#)',
  async (refusal) => {
    const { calls, output } = await runAction(ask, { question: 'Why?' }, { answer: inTurn(refusal, response) });
    expect([calls.map(({ path }) => path), output.answer]).toEqual([['/chat/completions', '/v1/responses'], 'Yes [1]']);
  },
);
