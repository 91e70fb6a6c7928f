import { freshNodeId } from '../../../../workflow/edits.ts';
import { valueAt } from '../../../../workflow/json.ts';
import type { Parameters } from '../../source/parameters.ts';
import { Unconvertible } from '../../source/unconvertible.ts';
import type { NodeContext } from '../../steps/context.ts';
import { defineConverter } from '../../steps/converter.ts';
import { drawTrigger } from '../../steps/trigger.ts';
import { type Code, type Fields, js, member, typed, type Value } from '../../syntax/code.ts';

const TYPES: Record<string, string> = {
  text: 'text',
  string: 'text',
  textarea: 'multiline',
  email: 'email',
  number: 'number',
  date: 'date',
  dropdown: 'select',
  radio: 'select',
  checkbox: 'multiselect',
  file: 'file',
};

interface Question {
  /** The key of its answer in n8n's item. */
  key: string;
  name: string;
  field: Fields;
  fallback?: string;
}

function readQuestion(node: NodeContext, row: Parameters, taken: Set<string>): Question {
  const kind = row.text('fieldType', 'text');
  if (!Object.hasOwn(TYPES, kind)) throw new Unconvertible(`It has a field of type ${kind}, which forms here lack`);
  const label = row.text('fieldLabel');
  const key = row.text('fieldName') || label;
  const name = freshNodeId(/[a-z]/i.test(key) ? key : 'answer', taken);
  taken.add(name);
  const fallback = row.text('defaultValue') || undefined;
  if (kind === 'file' && row.flag('multipleFiles', true))
    node.note('attention', `"${label}" now takes one file, where it took several`);
  const options = row.rows('fieldOptions.values').flatMap((option) => option.text('option') || []);
  const accept = row.names('acceptFileTypes');
  const field = {
    name,
    label,
    type: row.flag('multiselect') ? 'multiselect' : TYPES[kind],
    required: (row.flag('requiredField') && !fallback) || undefined,
    help:
      [row.text('placeholder'), fallback && `Left empty, it is ${fallback}`].filter(Boolean).join('. ') || undefined,
    options: options.length > 0 ? options : undefined,
    accept: accept.length > 0 ? accept : undefined,
  };
  return { key, name, field, fallback };
}

function answerTo({ name, field, fallback }: Question, payload: Code): Value {
  const answer = member(payload, name);
  if (field.type !== 'file')
    return fallback ? js`${answer} ?? ${field.type === 'number' ? Number(fallback) : fallback}` : answer;
  return js`${answer} && ${{ filename: member(answer, 'name'), mimetype: member(answer, 'type'), size: member(answer, 'size') }}`;
}

export default defineConverter({
  kinds: ['formTrigger'],
  isTrigger: true,
  convert(node) {
    const { parameters } = node;
    parameters.choice('authentication', ['none']);
    parameters.choice('responseMode', ['onReceived', 'lastNode']);
    parameters.choice('options.respondWithOptions.values.respondWith', ['text']);
    parameters.ignore(
      'path',
      'options.path',
      'options.appendAttribution',
      'options.ignoreBots',
      'options.customCss',
      'options.useWorkflowTimezone',
    );
    const taken = new Set<string>();
    const questions = parameters.rows('formFields.values').map((row) => readQuestion(node, row, taken));
    const files = questions.filter(({ field }) => field.type === 'file');
    node.note('attention', "The form has a new address, and Runnel's look. Change the links that lead to it");
    return drawTrigger(node, {
      type: 'trigger/form',
      config: {
        title: parameters.text('formTitle') || undefined,
        description: parameters.text('formDescription') || undefined,
        fields: questions.map(({ field }) => field),
        button: parameters.text('options.buttonLabel') || undefined,
        confirmation: parameters.text('options.respondWithOptions.values.formSubmittedText') || undefined,
      },
      gives: (payload) => ({
        json: {
          ...Object.fromEntries(questions.map((question) => [question.key, answerTo(question, payload)])),
          submittedAt: typed('string', js`now()`),
          formMode: 'production',
        },
        binary: Object.fromEntries(files.map(({ key, name }) => [key.replace(/\W/g, '_'), member(payload, name)])),
      }),
      pin: ([first]) => Object.fromEntries(questions.map(({ key, name }) => [name, valueAt(first, [key]) ?? null])),
    });
  },
});
