import { expect, test } from 'vitest';
import { MODEL_CONNECTIONS } from '../../worker/workflow/builtins/agent.ts';
import { modelConnections } from '../_models/index.ts';
import { MODEL_NAMES, mockModel, modelValues } from '../_models/testing/mock-model.ts';
import { createStep, TEST_URL } from '../_sdk/testing/kit.ts';
import { embed } from './embed.ts';
import { extract } from './extract.ts';
import { generateImage } from './generate-image.ts';
import { generateText } from './generate-text.ts';
import { transcribe } from './transcribe.ts';

const PNG = Buffer.from('iVBORw0KGgoAAAANSUhEUg==', 'base64');

function stepOn(type, action, answer) {
  const connection = action.connection.find((candidate) => candidate.type === type);
  return createStep({ ...action, connection }, { connection: modelValues(type, TEST_URL), answer });
}

function asking(action, script, type = 'openai-compatible') {
  const { requests, answer } = mockModel(type, script);
  const step = stepOn(type, action, answer);
  const file = (content, name, fileType = 'application/octet-stream') =>
    step.files.create(content, { name, type: fileType });
  return { requests, file, run: (input) => step.run({ model: MODEL_NAMES[type] ?? 'mock', ...input }) };
}

test('the agent takes every model connection', () => {
  expect(MODEL_CONNECTIONS).toEqual(modelConnections.map(({ type }) => type));
});

test.each(MODEL_CONNECTIONS)('%s is sent images and PDFs as what their bytes are, and text as text', async (type) => {
  const { run, file, requests } = asking(generateText, () => 'A lamp', type);
  const files = [
    await file(PNG, 'photo.jpg', 'image/jpeg'),
    await file('%PDF-1.7 ...', 'invoice'),
    await file(Buffer.from('\ufeffcafé', 'utf16le'), 'notes.txt'),
  ];
  expect(await run({ prompt: 'What is it?', files })).toMatchObject({
    text: 'A lamp',
    usage: { inputTokens: 10, outputTokens: 5 },
  });
  const [{ text, files: types }] = requests[0].messages;
  expect([text, types]).toEqual(['The file "notes.txt":\n\ncaféWhat is it?', ['image/png', 'application/pdf']]);
});

test('files that a model cannot read are refused before it is called, and a cut-off text is no answer', async () => {
  const { run, file, requests } = asking(generateText, () => ({ text: 'Once upon', isCut: true }));
  const archive = await file('PK\x03\x04', 'a.zip');
  await expect(run({ prompt: 'Read', files: archive })).rejects.toThrow(/cannot read "a.zip"/);
  await expect(run({ prompt: 'Read', files: { ...archive, size: 21 * 2 ** 20 } })).rejects.toThrow(/at most 20 MB/);
  expect(requests).toEqual([]);
  await expect(run({ prompt: 'Tell' })).rejects.toThrow(/ran out of tokens/);
});

const schema = {
  type: 'object',
  properties: { total: { type: 'number' }, note: { type: 'string' } },
  required: ['total'],
};

test.each(MODEL_CONNECTIONS)(
  '%s is asked for the schema, without the strict mode that refuses optional fields',
  async (type) => {
    const { run, requests } = asking(extract, () => '{"total": 12.5}', type);
    expect((await run({ text: 'Total 12.50', schema })).object).toEqual({ total: 12.5 });
    const body = JSON.stringify(requests[0].body);
    expect([body.includes('"total":{"type":"number"}'), body.includes('"strict":true')]).toEqual([true, false]);
  },
);

test('extract needs fields, something to read, and an answer that fits', async () => {
  const { run } = asking(extract, () => '{"total": "12"}');
  await expect(run({ text: 'A', schema: { type: 'object' } })).rejects.toThrow(/has no fields/);
  await expect(run({ text: ' ', schema })).rejects.toThrow(/nothing to read/);
  await expect(run({ text: 'A', schema })).rejects.toMatchObject({
    message: expect.stringMatching(/"total"/),
    retry: true,
  });
});

const vectors = (texts) => texts.map((text) => [text.length, 0]);
const embeddings = ({ body }) => ({
  object: 'list',
  model: 'm',
  data: vectors(body.input).map((embedding, index) => ({ object: 'embedding', index, embedding })),
  usage: { prompt_tokens: 3, total_tokens: 3 },
});
const geminiEmbeddings = ({ body }) => ({
  embeddings: vectors(body.requests.map(({ content }) => content.parts[0].text)).map((values) => ({ values })),
});

test.each(embed.connection.map(({ type }) => type))('%s embeds a list in its order', async (type) => {
  const step = stepOn(type, embed, type === 'gemini' ? geminiEmbeddings : embeddings);
  expect(await step.run({ model: 'm', text: ['a', 'bbb'] })).toEqual({
    embedding: [1, 0],
    embeddings: vectors(['a', 'bbb']),
    usage: { inputTokens: type === 'gemini' ? null : 3 },
  });
});

test('too few vectors, or vectors of another size than was asked for, fail', async () => {
  const one = { data: [{ embedding: [1, 2] }] };
  await expect(stepOn('openai', embed, one).run({ model: 'm', text: ['a', 'b'] })).rejects.toThrow();
  const step = stepOn('openai', embed, one);
  await expect(step.run({ model: 'm', text: 'a', dimensions: 3 })).rejects.toThrow(/2 dimensions, where 3/);
  expect(step.calls[0].body.dimensions).toBe(3);
});

test.each(['openai', 'openai-compatible'])('%s is sent audio as a form, under the name of its format', async (type) => {
  const answer = { text: 'Hello', language: 'english', duration: 1.5 };
  const step = stepOn(type, transcribe, answer);
  const file = await step.files.create('OggS\0\0 audio', { name: 'voice', type: 'audio/ogg' });
  const output = await step.run({ model: 'whisper-1', file, language: 'en' });
  expect(output).toEqual({ text: 'Hello', language: 'en', seconds: 1.5, segments: [] });
  const [{ path, headers, body }] = step.calls;
  const form = await new Response(body, { headers }).formData();
  expect([path, form.get('file').name, form.get('language')]).toEqual(['/audio/transcriptions', 'audio.ogg', 'en']);
});

const data = PNG.toString('base64');
const drawn = { created: 1, data: [{ b64_json: data, revised_prompt: 'A tall one' }] };
const geminiImage = {
  candidates: [
    { content: { role: 'model', parts: [{ inlineData: { mimeType: 'image/png', data } }] }, finishReason: 'STOP' },
  ],
};

test.each([
  ['openai', 'gpt-image-1', drawn, 'A tall one'],
  ['openai-compatible', 'm', drawn, 'A tall one'],
  ['openrouter', 'm', drawn, null],
  ['gemini', 'gemini-2.5-flash-image', geminiImage, null],
])('%s draws an image, which is kept as a file', async (type, model, answer, revisedPrompt) => {
  const step = stepOn(type, generateImage, answer);
  const output = await step.run({ model, prompt: 'A lighthouse' });
  expect(output).toMatchObject({ image: { name: 'image.png', type: 'image/png' }, revisedPrompt });
  expect(Buffer.from(step.files.bytesOf(output.image))).toEqual(PNG);
  await expect(stepOn(type, generateImage, { data: [], candidates: [] }).run({ model, prompt: 'A' })).rejects.toThrow();
});
