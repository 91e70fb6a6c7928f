import { ActionError, type ConnectionContext, type Service } from '../_sdk/index.ts';
import { askAgent } from './agent-api.ts';
import type { Answer, Question } from './question.ts';
import { askSonar } from './sonar-api.ts';

export const VENDOR_URL = 'https://api.perplexity.ai';

const isRetired = (error: unknown) =>
  error instanceof ActionError && (error.status === 404 || error.status === 410 || /agent api/i.test(error.message));

/** Perplexity has retired Sonar's chat completions. Gateways still serve them, unless they only pass requests on. */
async function ask({ http, connection }: ConnectionContext<Service>, question: Question): Promise<Answer> {
  if (URL.parse(connection.baseUrl)?.origin === VENDOR_URL) return askAgent(http, question);
  try {
    return await askSonar(http, question);
  } catch (error) {
    if (isRetired(error)) return askAgent(http, question);
    throw error;
  }
}

export async function complete(context: ConnectionContext<Service>, question: Question) {
  const { text, sources, model } = await ask(context, question);
  if (!text) throw new ActionError('Perplexity gave an empty answer', { retry: true });
  return { text, citations: sources.map(({ url }) => url), sources, model: model ?? question.model };
}
