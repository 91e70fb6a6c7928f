import { z } from 'zod';
import type { FileReference } from '../../../plugins/_sdk/index.ts';
import { isFile } from '../../../plugins/_sdk/index.ts';
import type { FormField } from '../../workflow/builtins/form.ts';
import { isObject, valueAt } from '../../workflow/json.ts';
import { Refusal } from '../../workflow/refusal.ts';

/** Thrown by a reader, with words for the person who filled in the form. */
class WrongAnswer extends Error {}

type IsUpload = (value: unknown) => value is FileReference;

const DECIMAL = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
// Loose, since addresses vary more than any pattern allows. It catches a missing part.
const EMAIL = /^[^\s@<>,;]{1,64}@[^\s@<>,;.]+(\.[^\s@<>,;.]+)+$/;
const url = z.url({ protocol: /^https?$/ });
const date = z.iso.date();

function demand(condition: unknown, problem: string): asserts condition {
  if (!condition) throw new WrongAnswer(problem);
}

function readNumber({ min, max }: FormField, text: string): number {
  const number = Number(text);
  demand(DECIMAL.test(text) && Number.isFinite(number), 'Enter a number, such as 12 or 3.5');
  demand(Math.abs(number) <= Number.MAX_SAFE_INTEGER, 'This number is too large');
  demand(min === undefined || number >= min, `Enter ${min} or more`);
  demand(max === undefined || number <= max, `Enter ${max} or less`);
  return number;
}

function readText({ min, max }: FormField, text: string): string {
  demand(min === undefined || text.length >= min, `Enter at least ${min} characters`);
  demand(max === undefined || text.length <= max, `Enter at most ${max} characters`);
  return text;
}

function readChoice({ options = [] }: FormField, text: string): string {
  const choice = options.find((option) => option.trim() === text);
  demand(choice, 'Choose from the list');
  return choice;
}

function readFile({ accept = [] }: FormField, file: FileReference): FileReference {
  const type = file.type.toLowerCase();
  const matches = (pattern: string) => {
    if (!pattern.includes('/')) return file.name.toLowerCase().endsWith(pattern.replace(/^\*?\.?/, '.'));
    return pattern.endsWith('/*') ? type.startsWith(pattern.slice(0, -1)) : type.split(';')[0] === pattern;
  };
  const isAccepted = accept.length === 0 || accept.some((pattern) => matches(pattern.trim().toLowerCase()));
  demand(isAccepted, `"${file.name}" is not one of these kinds of file: ${accept.join(', ')}`);
  return file;
}

function readOne(field: FormField, value: unknown, isUpload: IsUpload): unknown {
  if (field.type === 'file' || field.type === 'files') {
    demand(isUpload(value), 'Choose a file');
    return readFile(field, value);
  }
  demand(typeof value !== 'object', 'Enter text');
  // Browsers send every line end as CRLF, but count it as one character.
  const text = String(value).replaceAll('\r\n', '\n').trim();
  switch (field.type) {
    case 'number':
      return readNumber(field, text);
    case 'email':
      demand(EMAIL.test(text), 'Enter an email address, such as name@example.com');
      return text;
    case 'url':
      demand(url.safeParse(text).success, 'Enter an address that starts with https:// or http://');
      return text;
    case 'date':
      demand(date.safeParse(text).success, 'Enter a date as year, month and day, such as 2030-01-31');
      return text;
    case 'checkbox':
      demand(/^(on|true|yes|1|off|false|no|0)$/i.test(text), 'Send true or false');
      return /^(on|true|yes|1)$/i.test(text);
    case 'select':
    case 'multiselect':
      return readChoice(field, text);
    default:
      return readText(field, text);
  }
}

function readAnswer(field: FormField, given: unknown, isUpload: IsUpload): unknown {
  const isBlank = (value: unknown) =>
    value === undefined || value === null || (typeof value === 'string' && !value.trim());
  const values = [given].flat().filter((value) => !isBlank(value));
  const takesSeveral = field.type === 'multiselect' || field.type === 'files';
  demand(takesSeveral || values.length <= 1, 'Give one answer only');
  const answers = values.map((value) => readOne(field, value, isUpload));
  if (field.type === 'checkbox') {
    demand(answers[0] || !field.required, 'Tick this box to go on');
    return answers[0] ?? false;
  }
  demand(answers.length > 0 || !field.required, 'This is required');
  return takesSeveral ? answers : (answers[0] ?? null);
}

/** Typed answers for exactly the form's fields, and what is wrong, by field name. */
export function readAnswers(fields: readonly FormField[], sent: unknown, isUpload: IsUpload) {
  if (sent && (!isObject(sent) || isFile(sent)))
    throw new Refusal(
      'bad_request',
      'Send the answers as a form, or as a JSON object with Content-Type: application/json',
    );
  const answers = new Map<string, unknown>();
  const problems = new Map<string, string>();
  for (const field of fields) {
    try {
      answers.set(field.name, readAnswer(field, valueAt(sent, [field.name]), isUpload));
    } catch (error) {
      if (!(error instanceof WrongAnswer)) throw error;
      problems.set(field.name, error.message);
    }
  }
  return { answers: Object.fromEntries(answers), problems };
}

export function refusalOfAnswers(problems: ReadonlyMap<string, string>): Refusal {
  const issues = [...problems].map(([field, problem]) => ({ field, message: `${field}: ${problem}` }));
  return new Refusal('invalid', 'Some answers are not valid', issues);
}
