import { createFalClient } from '@fal-ai/client';
import { expect, test } from 'vitest';
import { createStep, inTurn, reply, runAction, TEST_KEY, TEST_URL, testConnection } from '../_sdk/testing/kit.ts';
import { expectSameAsSdk } from '../_sdk/testing/vendor-sdk.ts';
import { vendorTypes } from '../_sdk/testing/vendor-types.ts';
import { generateImage, generateVideo, imageToImage, removeBackground, upscaleImage } from './actions.ts';
import { connection } from './connection.ts';
import { MODELS } from './fields.ts';
import { answers, IMAGE_URL, picture, queue } from './testing/answers.ts';

const typed = vendorTypes("import type { EndpointTypeMap as Models } from '@fal-ai/client/endpoints';");
typed('(keyof Models)[]', Object.values(MODELS).flat());
const prompt = 'A lighthouse';
const photo = 'https://example.com/a.jpg';

test.each(
  [
    [
      generateImage,
      { prompt, numImages: 2, extra: { seed: 7 } },
      'fal-ai/flux/schnell',
      { prompt, image_size: 'landscape_16_9', num_images: 2, seed: 7 },
    ],
    [
      generateImage,
      { prompt, model: 'fal-ai/flux-pro/v1.1-ultra' },
      'fal-ai/flux-pro/v1.1-ultra',
      { prompt, aspect_ratio: '16:9', num_images: 1 },
    ],
    ...['fal-ai/imagen4/preview', 'fal-ai/nano-banana', 'fal-ai/flux-pro/kontext/text-to-image'].map((model) => [
      generateImage,
      { prompt, model },
      model,
      { prompt, aspect_ratio: '16:9', num_images: 1 },
    ]),
    ...[
      ['fal-ai/kling-video/v1/standard/text-to-video', 'fal-ai/kling-video/v1/standard/image-to-video'],
      ['fal-ai/kling-video/v1.5/pro/text-to-video', 'fal-ai/kling-video/v1.5/pro/image-to-video'],
      ['fal-ai/luma-dream-machine/ray-2', 'fal-ai/luma-dream-machine/ray-2/image-to-video'],
    ].map(([model, used]) => [generateVideo, { prompt, model, imageUrl: photo }, used, { prompt, image_url: photo }]),
    [generateVideo, { prompt }, 'fal-ai/minimax/video-01', { prompt }],
    [
      generateVideo,
      { prompt, imageUrl: photo },
      'fal-ai/minimax/video-01/image-to-video',
      { prompt, image_url: photo },
    ],
    [upscaleImage, { imageUrl: photo }, 'fal-ai/creative-upscaler', { image_url: photo, scale: 2 }],
    [
      upscaleImage,
      { imageUrl: photo, model: 'fal-ai/clarity-upscaler', scale: 4 },
      'fal-ai/clarity-upscaler',
      { image_url: photo, upscale_factor: 4 },
    ],
    [removeBackground, { imageUrl: photo }, 'fal-ai/birefnet', { image_url: photo }],
    [
      imageToImage,
      { imageUrl: photo, prompt },
      'fal-ai/flux/dev/image-to-image',
      { image_url: photo, prompt, strength: 0.75 },
    ],
  ].map(([action, ...rest]) => [action.slug, action, ...rest]),
)('%s submits, polls and reads as the SDK does (%#)', async (slug, action, input, model, modelInput) => {
  async function sdk(origin) {
    // The SDK adds logs=0 to a poll, which is the default.
    const onLoopback = (url, init) => fetch(origin + new URL(url).pathname, init);
    const { queue } = createFalClient({ credentials: TEST_KEY, fetch: onLoopback });
    const { request_id: requestId } = await queue.submit(model, {
      input: typed(`Models['${model}']['input']`, modelInput),
    });
    await queue.status(model, { requestId });
    typed(`Answer<Models['${model}']['output']>`, (await queue.result(model, { requestId })).data);
  }
  const { output } = await expectSameAsSdk(action, input, { answer: answers[slug], sdk });
  expect(output.videoUrl ?? output.imageUrl).toMatch(/^https:\/\/media\.test/);
});

const receipt = { request_id: 'job-1', status_url: `${TEST_URL}/s`, response_url: `${TEST_URL}/r` };
const waiting = reply(202, { status: 'IN_PROGRESS' });
const done = { status: 'COMPLETED' };
const video = { video: { url: 'https://media.test/a.mp4' } };
const posts = ({ calls }) => calls.filter(({ method }) => method === 'POST').length;

test('a job is polled through sleeps, and a poll that fails is only put off', async () => {
  const answer = inTurn(
    receipt,
    { status: 'IN_QUEUE' },
    reply(503),
    reply(429, {}, { 'retry-after': '30' }),
    waiting,
    done,
    video,
  );
  const { calls, sleeps, output } = await runAction(generateVideo, { prompt }, { answer });
  expect(calls.slice(1).map(({ path }) => path)).toEqual(['/s', '/s', '/s', '/s', '/s', '/r']);
  expect(sleeps).toEqual([1000, 1250, 30_000, 1953]);
  expect(output).toEqual({ videoUrl: video.video.url });
});

test('a later attempt goes on with the same job', async () => {
  const step = createStep(generateVideo, { answer: inTurn(receipt, done, reply(502), done, video) });
  await expect(step.run({ prompt })).rejects.toMatchObject({ retry: true });
  await step.run({ prompt });
  expect(posts(step)).toBe(1);
});

test('a crash while submitting does not submit again', async () => {
  const submitting = Promise.withResolvers();
  const crashed = createStep(generateVideo, { answer: () => new Promise(submitting.resolve) });
  crashed.run({ prompt });
  await submitting.promise;

  const step = createStep(generateVideo, { progress: crashed.progress, answer: inTurn(receipt, done, video) });
  await expect(step.run({ prompt })).rejects.toMatchObject({
    retry: false,
    message: expect.stringMatching(/may or may not/),
  });
  expect(posts(step)).toBe(0);
});

test('a submission that fal turned down is tried again', async () => {
  const step = createStep(generateVideo, { answer: inTurn(reply(503), receipt, done, video) });
  await expect(step.run({ prompt })).rejects.toMatchObject({ retry: true });
  expect(await step.run({ prompt })).toHaveProperty('videoUrl');
});

test.each([
  [[{ ...done, error: 'Out of memory' }], /job-1 failed: Out of memory/],
  [[done, reply(422, { detail: [{ loc: ['body', 'prompt'], msg: 'Flagged' }] })], /422: prompt: Flagged$/],
])('a job that failed is final (%#)', async (ending, message) => {
  const step = createStep(generateVideo, { answer: inTurn(receipt, ...ending) });
  await expect(step.run({ prompt })).rejects.toMatchObject({ retry: false, message: expect.stringMatching(message) });
});

test('a job that never ends is given up after an hour', async () => {
  const step = createStep(generateVideo, { answer: (_, count) => (count === 1 ? receipt : waiting) });
  await expect(step.run({ prompt })).rejects.toThrow(/not done after 60 minutes/);
  expect([posts(step), Math.max(...step.sleeps)]).toEqual([1, 15_000]);
});

test('links to another origin are not followed', async () => {
  const elsewhere = { request_id: 'job-1', status_url: 'https://other.test/s', response_url: 'https://other.test/r' };
  const { calls } = await runAction(generateVideo, { prompt }, { answer: inTurn(elsewhere, done, video) });
  expect(calls[1].origin + calls[1].path).toBe(`${TEST_URL}/fal-ai/minimax/requests/job-1/status`);
});

test('every image becomes a file, and one that cannot be downloaded keeps its URL', async () => {
  const lost = 'https://media.test/lost.jpg';
  const result = { images: [picture, { url: lost }] };
  const answer = ({ path }, count) =>
    [receipt, done, result][count - 1] ?? (path === '/a.jpg' ? new Response('pixels') : reply(404));
  const { output, files, calls, logs } = await runAction(generateImage, { prompt }, { answer });
  expect(output).toMatchObject({
    imageUrl: IMAGE_URL,
    width: 1024,
    image: { name: 'image-1.jpeg', type: 'image/jpeg' },
  });
  expect(new TextDecoder().decode(files.bytesOf(output.image))).toBe('pixels');
  expect(output.images[1]).toMatchObject({ imageUrl: lost, image: null });
  expect(logs.at(-1)).toMatch(/not kept as a file.*404/);
  expect(calls.at(-1).headers.authorization).toBeUndefined();
});

test('an image that fal flags is no result', async () => {
  const black = { url: 'https://media.test/black.jpg' };
  const draw = (images, has_nsfw_concepts) =>
    runAction(generateImage, { prompt }, { answer: queue({ images, has_nsfw_concepts }) });
  await expect(draw([black], [true])).rejects.toThrow(/flagged 1 of 1 images as unsafe/);
  const { output, logs } = await draw([black, picture], [true, false]);
  expect([output.imageUrl, output.images.length, logs.at(-1)]).toEqual([
    IMAGE_URL,
    1,
    expect.stringContaining('flagged 1 of 2'),
  ]);
});

test("a model's name cannot climb the path, and the connection test submits nothing", async () => {
  await expect(runAction(generateImage, { prompt, model: 'fal-ai/../admin' })).rejects.toThrow(/cannot be used/);
  expect(await testConnection(connection, { answer: reply(404) })).toMatchObject([{ method: 'GET' }]);
});
