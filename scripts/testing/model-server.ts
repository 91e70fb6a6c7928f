import { mockModel, modelValues } from '../../plugins/_models/testing/mock-model.ts';
import { startReceiver } from './receiver.ts';

/** Serves whole answers from a function that gives a Response. */
export const serveAnswers = (answer) =>
  startReceiver(async ({ method, url, headers, json }) => {
    const response = await answer({ method, path: url, headers, body: json });
    const body = Buffer.from(await response.arrayBuffer());
    return { status: response.status, headers: Object.fromEntries(response.headers), body };
  });

/** A strict mock of a model on loopback, with a connection to it in a running instance. */
export async function startModel(app, name, script, type = 'openai-compatible') {
  const { requests, answer } = mockModel(type, script);
  const { url, stop } = await serveAnswers(answer);
  await app.api('POST', '/connections', { name, type, values: modelValues(type, url) });
  return { requests, stop };
}
