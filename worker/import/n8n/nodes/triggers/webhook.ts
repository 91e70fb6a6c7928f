import { isObject } from '../../../../workflow/json.ts';
import { limits } from '../../../../workflow/limits.ts';
import { Unconvertible } from '../../source/unconvertible.ts';
import { type NodeContext, through } from '../../steps/context.ts';
import { defineConverter } from '../../steps/converter.ts';
import { drawTrigger } from '../../steps/trigger.ts';
import { type Code, type Fields, js, member, present } from '../../syntax/code.ts';

const RESPOND = { onReceived: 'ack', responseNode: 'node', lastNode: 'result' };

/** The values of `:name` parts, which the sender now puts after the new address. */
function pathParameters(path: string, payload: Code): Fields {
  const parts = path.split('/').filter(Boolean);
  const valueAt = (index: number) => js`decodeURIComponent(${payload}.path.split("/")[${index + 1}] ?? "")`;
  return Object.fromEntries(
    parts.flatMap((part, index) => (part.startsWith(':') ? [[part.slice(1), valueAt(index)]] : [])),
  );
}

function readAuthentication(node: NodeContext): string {
  const authentication = node.parameters.text('authentication', 'none');
  if (authentication === 'none') return 'none';
  node.note(
    'setup',
    `Senders proved who they are by ${authentication}. Give them a Runnel API key, or choose another scheme`,
  );
  return 'api-key';
}

export default defineConverter({
  kinds: ['webhook'],
  isTrigger: true,
  convert(node) {
    const { parameters } = node;
    const options = parameters.within('options');
    if (parameters.flag('multipleMethods') && node.isConnected(1))
      throw new Unconvertible('It has an output for each method');
    const mode = parameters.choice('responseMode', ['onReceived', 'responseNode', 'lastNode']);
    if (mode === 'lastNode') parameters.choice('responseData', ['firstEntryJson', 'allEntries', 'noData']);
    else parameters.ignore('responseData');
    parameters.ignore('httpMethod', 'options.ignoreBots', 'options.rawBody', 'options.binaryData');
    const path = String(parameters.raw('path', ''));
    const fileName = options.text('binaryPropertyName', 'data');

    // An answer of its own choosing takes a Respond step.
    const status = mode === 'onReceived' ? parameters.number('responseCode', 200) : 200;
    const headers = mode === 'onReceived' ? options.rows('responseHeaders.entries') : [];
    const isSilent = mode === 'onReceived' && options.flag('noResponseBody');
    const text = mode === 'onReceived' ? options.text('responseData') : '';
    const hasOwnAnswer = status !== 200 || headers.length > 0 || isSilent || text !== '';
    const respond = hasOwnAnswer ? 'node' : RESPOND[mode];
    if (mode === 'responseNode') options.ignore('responseHeaders', 'responseData');

    const cors = options.names('allowedOrigins');
    const stream = drawTrigger(node, {
      type: 'trigger/webhook',
      config: {
        auth: readAuthentication(node),
        respond,
        wait: respond === 'ack' ? undefined : `${limits.waitSeconds}s`,
        cors: cors.length > 0 ? cors : undefined,
      },
      gives: (payload) => ({
        json: {
          headers: present(member(payload, 'headers')),
          params: pathParameters(path, payload),
          query: present(member(payload, 'query')),
          body: js`${payload}.body`,
        },
        binary: js`{ [${fileName}]: ${payload}.body, ...${payload}.body }`,
      }),
      pin: ([first]) => (isObject(first) ? { method: 'POST', headers: {}, query: {}, ...first } : undefined),
    });
    const after = path.includes(':') ? `, followed by /${path}` : '';
    const answer = respond === 'ack' ? ' It answers 202 with the id of the run.' : '';
    node.note(
      'attention',
      `The webhook has a new address${after}, and takes any method.${answer} Give the address to its senders`,
    );
    if (!hasOwnAnswer) return stream;

    const config = {
      status,
      headers: Object.fromEntries(headers.map((row) => [row.text('name'), row.text('value')])),
      body: isSilent ? undefined : text || { message: 'Workflow was started' },
    };
    return through(
      stream,
      node.draw(stream, { id: node.idFor('answer'), label: 'Answer at once', type: 'flow/respond', config }).id,
    );
  },
});
