import { protocols } from './protocols.ts';

export const MODEL_KEY = 'test-key-7f3a91bc';

/** Names that the SDK's providers take for models that reason. */
export const MODEL_NAMES = { openai: 'gpt-5', anthropic: 'claude-sonnet-4-5', gemini: 'gemini-3-pro-preview' };

/** What a script gives for a turn that calls tools: `asks(['refund', { order: 'A' }])`. */
export const asks = (...calls) => ({ calls });

/** The rules that every service has: each call is followed by exactly one result, and a conversation ends with the user. */
function checkOrder(messages) {
  if (messages[0]?.role !== 'user') throw new Error('The first message must be from the user');
  if (messages.at(-1).role === 'assistant') throw new Error('The last message must not be from the assistant');
  for (let index = 0; index < messages.length; index++) {
    const asked = (messages[index - 1]?.calls ?? []).map(({ id }) => id);
    const answered = (messages[index].results ?? []).map(({ id }) => id);
    if (String(asked.toSorted()) !== String(answered.toSorted()))
      throw new Error(`The tool calls [${asked}] must be followed by their results, and not by [${answered}]`);
  }
}

export const toEvents = (events) =>
  events.map((event) => `data: ${typeof event === 'string' ? event : JSON.stringify(event)}\n\n`).join('');

/**
 * A model that speaks as the service of a connection type does, and refuses what that service refuses.
 * `script(request, count)` gives its next message: text, `{ text, calls, isCut }`, or a Response to send as it is.
 * `requests` holds what it accepted, as `{ instructions, tools, messages, body }`.
 */
export function mockModel(type, script) {
  const protocol = protocols[type];
  const requests = [];
  const refuse = (status, message) => Response.json({ error: { message } }, { status });

  async function answer({ path, headers, body }) {
    if (protocol.keyOf(headers) !== MODEL_KEY) return refuse(401, 'The key is not valid');
    if (path.endsWith('/models')) return Response.json({ data: [{ id: 'mock' }] });
    if (!protocol.path.test(path)) return refuse(404, `Nothing is at ${path}`);
    let request;
    try {
      request = { ...protocol.read(body), body };
      checkOrder(request.messages);
    } catch (error) {
      return refuse(400, error.message);
    }
    const count = requests.push(request);
    const given = await script(request, count);
    if (given instanceof Response) return given;
    const { text = '', calls = [], isCut } = typeof given === 'string' ? { text: given } : given;
    const say = {
      text,
      isCut,
      calls: calls.map(([name, input], index) => ({ id: `call_${count}_${index}`, name, input })),
    };
    if (!body.stream && !path.endsWith('streamGenerateContent')) return Response.json(protocol.whole(say));
    return new Response(toEvents(protocol.events(say)), { headers: { 'content-type': 'text/event-stream' } });
  }
  return { requests, answer };
}

/** The values of a connection of this type to a mock at `baseUrl`. */
export const modelValues = (type, baseUrl) => ({
  apiKey: MODEL_KEY,
  baseUrl,
  ...(type === 'workers-ai' && { accountId: 'account-1' }),
});

/** The texts of the results that a request ends with. */
export const resultsIn = ({ messages }) => messages.at(-1).results.map(({ text }) => text);
