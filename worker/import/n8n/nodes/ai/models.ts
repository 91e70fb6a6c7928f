import { MODEL_CONNECTIONS } from '../../../../workflow/builtins/agent.ts';
import { textOf } from '../../expressions/template.ts';
import type { Parameters } from '../../source/parameters.ts';
import { Unconvertible } from '../../source/unconvertible.ts';
import type { SourceNode } from '../../source/workflow.ts';
import type { NodeContext } from '../../steps/context.ts';
import type { Item } from '../../steps/item.ts';
import { Code, type Fields, type Value } from '../../syntax/code.ts';

/** By the sub-node's kind: the type of connection, and the model that a file leaves out. */
const PROVIDERS: Record<string, { type: string; model?: string }> = {
  'lc.lmChatOpenAi': { type: 'openai', model: 'gpt-5-mini' },
  'lc.lmChatGoogleGemini': { type: 'gemini', model: 'gemini-2.5-flash' },
  'lc.lmChatOpenRouter': { type: 'openrouter', model: 'openai/gpt-4.1-mini' },
  'lc.lmChatAnthropic': { type: 'anthropic', model: 'claude-sonnet-4-5-20250929' },
  'lc.lmChatVercelAiGateway': { type: 'ai-gateway' },
  ...Object.fromEntries(
    ['AzureOpenAi', 'Groq', 'Ollama', 'MistralCloud', 'DeepSeek', 'XAiGrok'].map((name) => [
      `lc.lmChat${name}`,
      { type: 'openai-compatible' },
    ]),
  ),
};

const LEFT_OUT = [
  'topP',
  'topK',
  'frequencyPenalty',
  'presencePenalty',
  'safetySettings',
  'numCtx',
  'thinkingBudget',
  'n',
];
export const ANSWER_IN_JSON = 'Answer with a JSON object and nothing else.';

export interface Model {
  connection: string;
  config(item: Item): Fields;
  /** It was set to answer in JSON, which is now asked for in words. */
  wantsJson: boolean;
}

/** A connection that already has the credential's name serves, whichever service it leads to. */
export const modelConnection = (node: NodeContext, type: string, owner?: SourceNode) =>
  node.connection([type], owner, MODEL_CONNECTIONS);

export function modelName(written: unknown, item: Item): Value {
  const name = item.optional(written);
  return typeof name === 'string' ? name.replace(/^models\//, '') : name;
}

/** The settings that every model step has. */
export function tuningOf(node: NodeContext, options: Parameters, item: Item): Fields {
  const leftOut = LEFT_OUT.filter((name) => options.raw(name) !== undefined);
  if (leftOut.length > 0)
    node.note('attention', `The model's options ${leftOut.join(', ')} have no counterpart, and were left out`);
  options.ignore('timeout', 'maxRetries');
  const [most] = ['maxTokens', 'maxOutputTokens', 'maxTokensToSample'].flatMap((name) => options.raw(name) ?? []);
  return {
    temperature: item.optional(options.raw('temperature')),
    maxTokens: Number(most) <= 0 ? undefined : item.optional(most),
    reasoning: item.optional(options.raw('reasoningEffort')) ?? (options.flag('thinking') ? 'medium' : undefined),
  };
}

/** The model that is attached to a node, or to its sub-node `user`. */
export function modelOf(node: NodeContext, user = node.source): Model {
  const [attached, fallback] = node.attached('ai_languageModel', user);
  if (!attached) {
    node.note('setup', 'No model was attached to it. Choose one');
    return { connection: modelConnection(node, 'openai'), config: () => ({}), wantsJson: false };
  }
  if (fallback) {
    fallback.parameters.ignore(...Object.keys(fallback.source.parameters));
    node.note('attention', `It no longer falls back on "${fallback.source.name}" when its model fails`);
  }
  const { source, parameters } = attached;
  const provider = Object.hasOwn(PROVIDERS, source.kind) ? PROVIDERS[source.kind] : undefined;
  if (!provider)
    throw new Unconvertible(`Its model "${source.name}" is of type ${source.type}, which has no counterpart here`);
  const options = parameters.within('options');
  const baseUrl = options.text('baseURL');
  if (baseUrl) node.note('setup', `Give its connection the base URL ${baseUrl}`);
  parameters.ignore('responsesApiEnabled', 'authentication');
  const written = parameters.raw('model') ?? parameters.raw('modelName');
  if (written === undefined && provider.model)
    node.note(
      'attention',
      `The file names no model, so it is n8n's present default, ${provider.model}. It may have been another`,
    );
  const format =
    options.text('responseFormat') || options.text('format') || options.text('textFormat.textOptions.type');
  if (format === 'json_schema') throw new Unconvertible('Its model answers to a schema of its own');
  return {
    connection: modelConnection(node, baseUrl ? 'openai-compatible' : provider.type, source),
    config: (item) => ({ model: modelName(written ?? provider.model, item), ...tuningOf(node, options, item) }),
    wantsJson: format.startsWith('json'),
  };
}

/** Several messages as one text. */
export function paragraphs(texts: Value[]): Value {
  const given = texts.filter((text) => text !== '' && text !== undefined);
  const pieces = given.map((text) => (text instanceof Code ? (text.facts.pieces ?? [text]) : [text]));
  return given.length > 0 ? textOf(pieces.flatMap((own, index) => (index > 0 ? ['\n\n', ...own] : own))) : undefined;
}
