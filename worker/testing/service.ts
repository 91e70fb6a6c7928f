const services = new Map();

/**
 * An outside service that records its calls.
 * `answer(call, count)` may give a Response, a status, a value to send as JSON, or a promise of one.
 */
export function fakeService(answer = () => ({ ok: true }), host = `${crypto.randomUUID()}.test`) {
  const service = { url: `https://${host}`, calls: [], answer };
  services.set(host, service);
  return service;
}

/** An answer that never comes. */
export const never = () => new Promise(() => {});

export async function answerRequest(request, signal) {
  const url = new URL(request.url);
  const service = services.get(url.host);
  if (!service) throw new TypeError(`No fake service is at ${url.host}`);
  const bytes = new Uint8Array(await request.arrayBuffer());
  const text = new TextDecoder().decode(bytes);
  const headers = Object.fromEntries(request.headers);
  const json = text && headers['content-type']?.includes('json') ? JSON.parse(text) : undefined;
  const call = { url, method: request.method, headers, bytes, text, json, signal };
  service.calls.push(call);

  const aborted = new Promise((_, reject) => signal?.addEventListener('abort', () => reject(signal.reason)));
  const answer = await Promise.race([aborted, service.answer(call, service.calls.length)]);
  if (answer instanceof Response) return answer;
  return typeof answer === 'number' ? new Response(null, { status: answer }) : Response.json(answer ?? null);
}
