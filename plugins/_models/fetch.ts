import { ActionError, BodyError, type Http, isJsonType, mediaTypeOf } from '../_sdk/index.ts';
import { reportedError } from './errors.ts';

/** The providers insist on a key. The connection adds the real one, so that it goes to its own origin alone. */
export const PLACEHOLDER_KEY = 'added-by-the-connection';
/** An event takes about 200 bytes for each token, so this is far more than any model writes. */
const STREAM_BYTES = 100 * 1024 * 1024;

async function bodyOf(url: string, { body, headers }: RequestInit): Promise<[string | Uint8Array, Headers]> {
  if (typeof body === 'string') return [body, new Headers(headers)];
  // A request gives a form its boundary.
  const request = new Request(url, { method: 'POST', body, headers });
  return [new Uint8Array(await request.arrayBuffer()), request.headers];
}

function limited(): TransformStream<Uint8Array, Uint8Array> {
  let bytes = 0;
  return new TransformStream({
    transform(chunk, controller) {
      bytes += chunk.length;
      if (bytes > STREAM_BYTES) throw new BodyError("The model's answer is over the limit of 100 MB");
      controller.enqueue(chunk);
    },
  });
}

function refuseFailure(text: string, host: string, status: number): void {
  let body: unknown;
  try {
    body = JSON.parse(text);
  } catch {
    throw new ActionError(`${host} answered ${status} with something that is not JSON: ${text.slice(0, 16_000)}`);
  }
  // Gateways send the status before they know how the call ends.
  const { error } = Object(body);
  if (error) throw reportedError(error);
}

/** The `fetch` of the SDK's providers. Through `http`, their requests are guarded, counted and authorized. */
export function modelFetch(http: Http): typeof fetch {
  return async (input, init = {}) => {
    const url = String(input);
    const [body, sent] = init.body ? await bodyOf(url, init) : [undefined, new Headers(init.headers)];
    const kept = [...sent].filter(([name, value]) => name !== 'user-agent' && !value.includes(PLACEHOLDER_KEY));
    const response = await http.send({ url, method: init.method, headers: Object.fromEntries(kept), body });

    const mediaType = mediaTypeOf(response.headers.get('content-type'));
    if (mediaType !== 'text/html' && !isJsonType(mediaType) && asksForStream(url, body))
      return new Response(http.stream(response).pipeThrough(limited()), {
        headers: { 'content-type': 'text/event-stream' },
      });

    const text = new TextDecoder().decode(await http.bytes(response));
    if (mediaType === 'text/html' && text.trimStart().startsWith('<'))
      throw new ActionError(
        `${new URL(url).host} answered with a web page. Check the connection's base URL: ${text.slice(0, 16_000)}`,
      );
    refuseFailure(text, new URL(url).host, response.status);
    return new Response(text, { headers: { 'content-type': 'application/json' } });
  };
}

/** Inside a message's text, these quotes would be escaped. */
export const asksForStream = (url: string, body: unknown) =>
  url.includes('alt=sse') || (typeof body === 'string' && body.includes('"stream":true'));
