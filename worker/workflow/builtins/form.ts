import { z } from 'zod';
import { isObject } from '../json.ts';
import { limits } from '../limits.ts';
import { defineBuiltin } from './define.ts';

const literal = { templates: 'none' } as const;

const FIELD_TYPES = {
  text: 'Text',
  multiline: 'Long text',
  email: 'Email address',
  url: 'Web address',
  number: 'Number',
  date: 'Date',
  checkbox: 'Checkbox',
  select: 'One choice',
  multiselect: 'Several choices',
  file: 'File',
  files: 'Several files',
};
type FieldType = keyof typeof FIELD_TYPES;

const WITH_OPTIONS: unknown[] = ['select', 'multiselect'];
const WITH_BOUNDS = { showWhen: { type: ['number', 'text', 'multiline'] } };

const formField = z.object({
  name: z
    .string()
    .regex(/^[A-Za-z][\w-]*$/, 'Start with a letter, and go on with letters, digits, _ and -')
    .meta({ title: 'Name', description: 'Later steps read the answer as trigger.<name>', examples: ['email'] }),
  label: z.string().optional().meta({ title: 'Label' }),
  type: z
    .enum(Object.keys(FIELD_TYPES) as FieldType[])
    .default('text')
    .meta({ title: 'Type', labels: FIELD_TYPES }),
  required: z.boolean().default(false).meta({ title: 'Required' }),
  help: z.string().optional().meta({ title: 'Help text' }),
  options: z
    .array(z.string().min(1))
    .optional()
    .meta({ title: 'Choices', widget: 'list', showWhen: { type: WITH_OPTIONS } }),
  min: z
    .number()
    .optional()
    .meta({ title: 'Minimum', description: 'For text, in characters', ...WITH_BOUNDS }),
  max: z
    .number()
    .optional()
    .meta({ title: 'Maximum', ...WITH_BOUNDS }),
  accept: z
    .array(z.string())
    .optional()
    .meta({
      title: 'File types',
      examples: [['.pdf', 'image/*']],
      widget: 'list',
      showWhen: { type: ['file', 'files'] },
    }),
});

export type FormField = z.infer<typeof formField>;

export const formTrigger = defineBuiltin({
  type: 'trigger/form',
  label: 'Form',
  description: 'Starts when someone sends in a hosted form',
  keywords: ['survey', 'questionnaire', 'submission', 'upload'],
  input: z.object({
    title: z
      .string()
      .optional()
      .meta({ title: 'Title', description: "Without one, it is the workflow's name", ...literal }),
    description: z
      .string()
      .optional()
      .meta({ title: 'Introduction', widget: 'multiline', ...literal }),
    fields: z
      .array(formField)
      .min(1)
      .max(limits.formFields)
      .meta({ title: 'Fields', ...literal }),
    button: z
      .string()
      .default('Send')
      .meta({ title: 'Button', ...literal }),
    confirmation: z
      .string()
      .default('Thank you. Your answers were sent.')
      .meta({ title: 'Confirmation', widget: 'multiline', ...literal }),
  }),
  output: z.record(z.string(), z.unknown()).meta({ description: 'The answers, by field name' }),
  *check({ fields }) {
    const names = new Set<unknown>();
    for (const [index, field] of (Array.isArray(fields) ? fields : []).entries()) {
      if (!isObject(field)) continue;
      const { name, type, options, min, max } = field;
      const at = `fields[${index}]`;
      if (name && names.has(name)) yield { field: `${at}.name`, message: `Two fields are named "${name}". Rename one` };
      names.add(name);
      if (WITH_OPTIONS.includes(type) && !(options && String(options))) {
        yield { field: `${at}.options`, message: `The field "${name}" has nothing to choose from. Add its choices` };
      }
      if (typeof min === 'number' && typeof max === 'number' && min > max) {
        yield { field: `${at}.min`, message: `The minimum of "${name}" is above its maximum` };
      }
    }
  },
});

export type FormSettings = z.infer<typeof formTrigger.input>;
