import { MODEL_NAMES, mockModel, modelValues } from '../../plugins/_models/testing/mock-model.ts';
import { connect } from './app.ts';
import { node } from './documents.ts';
import { fakeService } from './service.ts';

/** A strict mock of a model's service, with a connection to it. */
export async function fakeModel(script, type = 'openai-compatible') {
  const { requests, answer } = mockModel(type, script);
  const { url, calls } = fakeService(({ url, headers, json }) => answer({ path: url.pathname, headers, body: json }));
  return { requests, calls, name: MODEL_NAMES[type], connection: await connect(type, modelValues(type, url)) };
}

/** A script that gives these messages, one for each request. A Response belongs to the request that makes it, so give a function. */
export const inTurns =
  (...messages) =>
  (_, count) =>
    typeof messages[count - 1] === 'function' ? messages[count - 1]() : messages[count - 1];

export const refundTool = {
  port: 'refund',
  description: 'Refunds an order',
  input: { type: 'object', properties: { order: { type: 'string' } }, required: ['order'] },
  result: '{{ steps.pay.body }}',
};

export const agentWith = ({ connection, name = 'mock' }, config, rest) =>
  node('ai/agent', { model: name, prompt: 'Help me', tools: [refundTool], ...config }, { connection, ...rest });
