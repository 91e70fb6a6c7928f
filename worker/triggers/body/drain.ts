import { limits } from '../../workflow/limits.ts';

const IDLE_MS = 2000;
const LONGEST_MS = 20_000;

async function discard(body: ReadableStream<Uint8Array>): Promise<void> {
  const reader = body.getReader();
  const deadline = Date.now() + LONGEST_MS;
  for (let size = 0; size <= 2 * limits.fileBytes && Date.now() < deadline; ) {
    const stalled = Promise.withResolvers<undefined>();
    const timer = setTimeout(stalled.resolve, IDLE_MS);
    const chunk = await Promise.race([reader.read(), stalled.promise]).finally(() => clearTimeout(timer));
    if (!chunk?.value) return;
    size += chunk.value.length;
  }
}

/**
 * Sends `response` at once, and reads whatever is left of the request before ending it.
 * Otherwise the connection is closed on a sender that is still uploading, which then sees a reset and not the reason.
 */
export async function answerWhileDraining(request: Request, response: Response): Promise<Response> {
  const { body } = request;
  if (!body || body.locked || !response.body) return response;
  const bytes = new Uint8Array(await response.arrayBuffer());
  // With its length declared, the answer is whole for the sender before the stream closes.
  const { readable, writable } = new FixedLengthStream(bytes.length);
  const writer = writable.getWriter();
  void Promise.allSettled([writer.write(bytes), discard(body)])
    .then(() => writer.close())
    .catch(() => undefined);
  return new Response(readable, response);
}
