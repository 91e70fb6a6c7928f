import { createOpenAICompatible } from '@ai-sdk/openai-compatible';
import { expect, test } from 'vitest';
import { aiGateway as connection } from '../_models/index.ts';
import { createStep, inTurn, runAction, TEST_KEY, testConnection } from '../_sdk/testing/kit.ts';
import { expectSameAsSdk } from '../_sdk/testing/vendor-sdk.ts';
import { vendorTypes } from '../_sdk/testing/vendor-types.ts';
import { generateImage } from './generate-image.ts';
import { generateText } from './generate-text.ts';
import { answers, PNG } from './testing/answers.ts';

const typed = vendorTypes(`import type { GatewayImageModelId, GatewayModelId } from '@ai-sdk/gateway';
  type Listed<Id> = Id extends unknown ? (string extends Id ? never : Id) : never;`);
// The default models must be ones that the gateway still lists.
typed('Listed<GatewayModelId>', generateText.input.parse({ prompt: 'A' }).model);
typed('Listed<GatewayImageModelId>', generateImage.input.parse({ prompt: 'A' }).model);

const provider = (origin) =>
  createOpenAICompatible({ name: 'test', baseURL: `${origin}/v1`, apiKey: TEST_KEY, supportsStructuredOutputs: true });
const completion = (content, choice = {}) => ({
  model: 'llama-4',
  choices: [{ message: { role: 'assistant', content }, finish_reason: 'stop', ...choice }],
  usage: { prompt_tokens: 9, completion_tokens: 2 },
});
const user = { role: 'user', content: [{ type: 'text', text: 'Hi' }] };
// The kit's HTTP client reaches no network, whatever the address.
const atVercel = { baseUrl: undefined };

test('generate-text', async () => {
  const input = { prompt: 'Hi', system: 'Be brief', model: 'llama4', temperature: 0, maxTokens: 50 };
  const prompt = [{ role: 'system', content: 'Be brief' }, user];
  const sdk = (origin) => provider(origin)('llama4').doGenerate({ prompt, temperature: 0, maxOutputTokens: 50 });
  const { output } = await expectSameAsSdk(generateText, input, { answer: completion('Hello'), sdk });
  expect(output).toEqual({
    text: 'Hello',
    model: 'llama-4',
    finishReason: 'stop',
    usage: { inputTokens: 9, outputTokens: 2 },
  });
});

const object = (properties, required = Object.keys(properties)) => ({ type: 'object', properties, required });
const schema = object({
  customer: object({ tier: { type: 'string', enum: ['free', 'pro'] } }),
  lines: { type: 'array', items: object({ count: { type: 'integer' }, note: { type: 'string' } }, ['count']) },
});
const order = { customer: { tier: 'pro' }, lines: [{ count: 2 }] };

test('a nested schema is sent whole, and the answer is read even inside a fence', async () => {
  const responseFormat = { type: 'json', schema };
  const providerOptions = { test: { strictJsonSchema: false } };
  const sdk = (origin) => provider(origin)('m').doGenerate({ prompt: [user], responseFormat, providerOptions });
  const answer = completion(`\`\`\`json\n${JSON.stringify(order)}\n\`\`\``);
  const { output } = await expectSameAsSdk(generateText, { prompt: 'Hi', model: 'm', schema }, { answer, sdk });
  expect(output.object).toEqual(order);
});

test.each([
  [
    completion(JSON.stringify({ ...order, lines: [{ count: '2' }] })),
    /does not follow the schema at "lines.0.count"/,
    true,
  ],
  [completion('Sure!'), /not JSON: Sure!/, true],
  [completion('{"custo', { finish_reason: 'length' }), /Raise "maxTokens"/, false],
  [completion(null, { message: { content: null, refusal: 'I cannot' } }), /refused: I cannot/, false],
  [{ choices: [] }, /empty answer/, true],
])('an answer that is no use fails the attempt (%#)', async (answer, message, retry) => {
  const failure = { message: expect.stringMatching(message), retry };
  await expect(runAction(generateText, { prompt: 'Hi', schema }, { answer })).rejects.toMatchObject(failure);
});

test('a schema without fields asks for text, and a faulty one asks for nothing', async () => {
  const step = createStep(generateText, { answer: completion('Hello') });
  await expect(step.run({ prompt: 'Hi', schema: object({ a: { type: 'txt' } }) })).rejects.toThrow(/"schema" is not/);
  expect(await step.run({ prompt: 'Hi', schema: object({}) })).not.toHaveProperty('object');
  expect(step.calls.map(({ body }) => body.response_format)).toEqual([undefined]);
});

test.each([
  ['claude-sonnet-4', 'anthropic/claude-sonnet-4'],
  ['gpt-5', 'openai/gpt-5'],
  ['meta/llama-4-scout', 'meta/llama-4-scout'],
])("Vercel's gateway is asked for %s as %s", async (model, sent) => {
  const { calls } = await runAction(
    generateText,
    { prompt: 'Hi', model },
    { answer: completion('A'), connection: atVercel },
  );
  expect(calls[0].body.model).toBe(sent);
});

test("Vercel's models are offered by kind, and its key is tested where one is needed", async () => {
  const answer = {
    data: [
      { id: 'a/text', type: 'language' },
      { id: 'a/paint', type: 'image' },
    ],
  };
  const choices = await createStep(generateImage, { answer, connection: atVercel }).choices('model');
  expect(choices).toEqual([{ value: 'a/paint', label: 'a/paint' }]);
  expect(await testConnection(connection, { connection: atVercel })).toMatchObject([{ path: '/v1/credits' }]);
});

test('generate-image', async () => {
  const input = { prompt: 'A lighthouse', model: 'a/paint', size: '512x512' };
  const options = {
    prompt: input.prompt,
    n: 1,
    size: input.size,
    providerOptions: { test: { response_format: 'b64_json' } },
  };
  const sdk = (origin) => provider(origin).imageModel('a/paint').doGenerate(options);
  const { output, files } = await expectSameAsSdk(generateImage, input, { answer: answers['generate-image'], sdk });
  expect(output.image).toMatchObject({ name: 'image.png', type: 'image/png' });
  expect(Buffer.from(files.bytesOf(output.image)).toString('base64')).toBe(PNG);
});

test('an image that comes as a link is downloaded without the key', async () => {
  const answer = inTurn({ data: [{ url: 'https://media.test/a' }] }, new Response(new Uint8Array([0xff, 0xd8, 0xff])));
  const { output, calls } = await runAction(generateImage, { prompt: 'A lighthouse' }, { answer });
  expect(output.image).toMatchObject({ type: 'image/jpeg', size: 3 });
  expect(calls[1].headers.authorization).toBeUndefined();
});
