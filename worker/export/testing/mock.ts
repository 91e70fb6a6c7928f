import { deflateSync } from 'node:zlib';
import { mockModel } from '../../../plugins/_models/testing/mock-model.ts';
import { startReceiver } from '../../../scripts/testing/receiver.ts';
import { comparable } from './comparable.ts';

const PICTURE = new Uint8Array([0x89, 0x50, 0x4e, 0x47, 0, 255, 254]);
const COMPARED_HEADERS = ['authorization', 'content-type'];

/** A user's message that is JSON is what the model answers with. Otherwise it repeats the conversation that it was sent. */
const model = mockModel('openai-compatible', ({ messages }) => {
  const { text = '' } = messages.at(-1);
  if (text.startsWith('{')) return JSON.parse(text);
  return JSON.stringify(messages.map(({ role, results }) => results?.map((result) => result.text) ?? role));
});

async function answerAsModel({ url, headers, json }) {
  const response = await model.answer({ path: url, headers, body: json });
  return { status: response.status, body: await response.json() };
}

/** A service whose answer follows from the path. The path's first part names the case, and keeps its calls apart. */
export async function startMock() {
  const seen = new Map<string, PromiseWithResolvers<unknown>>();
  const arrival = (path) => seen.get(path) ?? seen.set(path, Promise.withResolvers()).get(path);

  const receiver = await startReceiver(async (call) => {
    const [, area, action, awaited] = new URL(call.url, 'http://mock').pathname.split('/');
    const same = receiver.calls.filter(({ url }) => url === call.url);
    const key = call.headers['idempotency-key'];
    arrival(`${area}/${action}`).resolve(call);
    if (action === 'held-until' && (mock.holdsForOthers || awaited === 'never'))
      await arrival(`${area}/${awaited}`).promise;
    if (action === 'chat') return answerAsModel(call);
    if (call.url.endsWith('/status')) return { body: { status: same.length > 1 ? 'COMPLETED' : 'IN_QUEUE' } };
    const isFirstTry = same.filter(({ headers }) => headers['idempotency-key'] === key).length === 1;
    const page = Number(/page=(\d)/.exec(call.url)?.[1]);
    const answers = {
      pages:
        page === 2 && same.length === 1
          ? { status: 503 }
          : { body: page < 4 ? [page, call.headers.authorization] : [] },
      login: { status: 302, headers: { location: 'home', 'set-cookie': ['a=1', 'b=2'] } },
      home: {
        body: deflateSync(JSON.stringify([call.headers.cookie ?? null])),
        headers: { 'content-encoding': 'deflate' },
      },
      echo: { body: { echo: call.json ?? call.text } },
      count: { body: { count: same.length } },
      flaky: { status: isFirstTry ? 503 : 200 },
      down: { status: 500 },
      refused: { status: 400 },
      picture: { body: PICTURE, headers: { 'content-type': 'image/png' } },
      whoami: { body: { youSent: call.headers.authorization } },
      'chat.postMessage': { body: { ok: true, ts: '1.2', channel: 'C1' } },
      'fal-ai': { body: { request_id: 'job1', images: [{ url: 'https://images.test/1.png' }] } },
    };
    return answers[action];
  });

  const mock = {
    /** Whether /held-until/NAME is answered only once /NAME has been called. */
    holdsForOthers: true,
    url: receiver.url,
    stop: receiver.stop,
    arrival: (path) => arrival(path).promise,
    /** Gives the calls under a path and forgets them. Keys differ between runs, so each call says how many share its own. */
    take(area, { inAnyOrder = false, varying = [] } = {}) {
      const describeBody = ({ json, bytes }) =>
        json ? JSON.stringify(comparable(json, varying)) : bytes.toString('latin1');
      const isTaken = ({ url }) => url.startsWith(`/${area}/`);
      const taken = receiver.calls.filter(isTaken);
      receiver.calls.splice(0, receiver.calls.length, ...receiver.calls.filter((call) => !isTaken(call)));
      for (const path of seen.keys()) if (path.startsWith(`${area}/`)) seen.delete(path);
      const keys = taken.map(({ headers }) => headers['idempotency-key']);
      const calls = taken.map(({ method, url, headers }, index) =>
        [
          `${method} ${url}`,
          ...COMPARED_HEADERS.map((name) => headers[name] ?? '-'),
          keys[index] ? `key used ${keys.filter((key) => key === keys[index]).length} times` : 'no key',
          describeBody(taken[index]),
        ].join(' | '),
      );
      return inAnyOrder ? calls.sort() : calls;
    },
  };
  return mock;
}
