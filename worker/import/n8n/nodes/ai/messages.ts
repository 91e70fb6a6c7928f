import type { Stream } from '../../items/stream.ts';
import type { Parameters } from '../../source/parameters.ts';
import type { NodeContext } from '../../steps/context.ts';
import type { Item } from '../../steps/item.ts';
import { prepare } from '../../steps/per-item.ts';
import { js, type Value } from '../../syntax/code.ts';
import { ask } from './ask.ts';
import { modelConnection, modelName, paragraphs, tuningOf } from './models.ts';

// The nodes that call one vendor's model directly, with no sub-nodes.

interface Call {
  type: string;
  wantsJson?: boolean;
  prompt(item: Item): Value;
  instructions?(item: Item): Value;
  files?(item: Item): Value;
  gives(answer: Value): Value;
}

export function callModel(
  node: NodeContext,
  { type, wantsJson = false, instructions = () => undefined, gives, ...call }: Call,
  input = node.input,
): Stream {
  const { parameters } = node;
  const config = (item: Item) => ({
    model: modelName(parameters.raw('modelId'), item),
    ...tuningOf(node, parameters.within('options'), item),
  });
  const model = { connection: modelConnection(node, type), config, wantsJson };
  // Text that is no JSON stayed text in n8n too.
  const parsed = (text: Value) => js`toType(${text}.replace(/^\\s*\x60{3}\\w*|\x60{3}\\s*$/g, ""), "json", ${text})`;
  return ask(node, { ...call, model, instructions, gives: (text) => gives(wantsJson ? parsed(text) : text) }, input);
}

/** A list of messages as the instructions and the prompt that a step takes. */
export function messagesIn(node: NodeContext, name: string): Required<Pick<Call, 'prompt' | 'instructions'>> {
  const rows = node.parameters.rows(name);
  for (const row of rows) row.choice('type', ['text']);
  const isPrompt = (row: Parameters) => row.text('role', 'user') === 'user';
  if (rows.some((row) => /^(assistant|model)$/.test(row.text('role'))))
    node.note('attention', "Its messages in the model's own role are now part of the instructions");
  const textOf = (wanted: Parameters[], item: Item) => paragraphs(wanted.map((row) => item.text(row.raw('content'))));
  // A step needs a prompt, so with no message of the user's, the others are that.
  const prompts = rows.some(isPrompt) ? rows.filter(isPrompt) : rows;
  return {
    prompt: (item) => textOf(prompts, item),
    instructions: (item) =>
      textOf(
        rows.filter((row) => !prompts.includes(row)),
        item,
      ),
  };
}

/** Asks a model about a file of the item, or about one that is fetched from an address first. */
export function analyseFile(node: NodeContext, urlsName: string, call: Omit<Call, 'prompt' | 'files'>): Stream {
  const { parameters } = node;
  const prompt = (item: Item) => item.text(parameters.raw('text', 'What is in this?'));
  if (parameters.text('inputType', 'url') !== 'url')
    return callModel(node, { ...call, prompt, files: (item) => item.file(parameters.raw('binaryPropertyName')) });
  const fetched = prepare(node, 'file', {
    type: 'http/request',
    config: (item) => ({ url: item.optional(parameters.raw(urlsName)), responseType: 'file' }),
  });
  node.note('converted', 'The file is now fetched first, from one address');
  return callModel(node, { ...call, prompt, files: (item) => js`${item.result('file')}.body` }, fetched);
}
