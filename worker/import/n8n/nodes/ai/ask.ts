import type { Stream } from '../../items/stream.ts';
import type { NodeContext } from '../../steps/context.ts';
import type { Item } from '../../steps/item.ts';
import { perItem } from '../../steps/per-item.ts';
import { type Code, type Fields, js, typed, type Value } from '../../syntax/code.ts';
import { ANSWER_IN_JSON, type Model, paragraphs } from './models.ts';
import type { asAnswer } from './schemas.ts';

export interface Question {
  model: Model;
  answer?: ReturnType<typeof asAnswer>;
  prompt(item: Item): Value;
  instructions(item: Item): Value;
  files?(item: Item): Value;
  /** n8n's item, from the model's text or object. */
  gives(result: Value): Value;
}

export const resultIn = (output: Code, { answer }: Question) =>
  answer ? answer.read(output) : typed('string', js`${output}.text`);

export function configOf({ model, answer, instructions, files }: Question, item: Item): Fields {
  const asksForJson = model.wantsJson && !answer;
  return {
    ...model.config(item),
    instructions: paragraphs([instructions(item), asksForJson ? ANSWER_IN_JSON : '']),
    files: files?.(item),
    schema: answer?.schema,
  };
}

/** One call of a model for each item, with no tools and no memory. */
export function ask(node: NodeContext, question: Question, input = node.input): Stream {
  const { model, answer, prompt, gives } = question;
  return perItem(
    node,
    {
      type: answer ? 'ai/extract' : 'ai/generate-text',
      connection: model.connection,
      retriesItself: true,
      config: (item) => ({ ...configOf(question, item), [answer ? 'text' : 'prompt']: prompt(item) || undefined }),
      gives: (output) => ({ json: gives(resultIn(output, question)) }),
    },
    input,
  );
}

/** The prompt of an agent or a chain, which by default is the chat's message. */
export function promptOf({ parameters }: NodeContext, isAlwaysWritten: boolean): (item: Item) => Value {
  const isWritten = parameters.choice('promptType', ['auto', 'define']) === 'define' || isAlwaysWritten;
  const written = parameters.raw('text') ?? parameters.raw('prompt');
  return (item) => item.text(isWritten && written !== undefined ? written : '={{ $json.chatInput }}');
}
