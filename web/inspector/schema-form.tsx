import { useState } from 'react';
import type { Issue } from '../../worker/workflow/issues.ts';
import { type FieldSchema, isFieldShown } from '../../worker/workflow/node-type.ts';
import { type ControlProps, Field, Input, Select, Textarea } from '../ui/field.tsx';

interface ValueProps {
  control: ControlProps;
  schema: FieldSchema;
  value: unknown;
  /** Undefined unsets the field. */
  onChange(value: unknown): void;
}

const asText = (value: unknown) => (typeof value === 'string' ? value : (JSON.stringify(value, null, 2) ?? ''));

/** Text that parses as JSON is that value. Any other text, such as a template, stays text. */
function fromText(text: string): unknown {
  try {
    return text === '' ? undefined : JSON.parse(text);
  } catch {
    return text;
  }
}

export function ValueInput({ control, schema, value, onChange }: ValueProps) {
  // What was typed is kept apart from the value, so that typing JSON is not reformatted under the cursor.
  const [text, setText] = useState(() => asText(value));
  const isText = schema.type === 'string' || schema.widget === 'text';
  const isOneLine =
    schema.widget !== 'multiline' &&
    schema.widget !== 'code' &&
    (isText || schema.type === 'number' || schema.type === 'integer');
  const Control = isOneLine ? Input : Textarea;
  return (
    <Control
      {...control}
      className="font-mono text-xs"
      spellCheck={false}
      placeholder={asText(schema.default ?? schema.examples?.[0])}
      value={text}
      onChange={({ target }: { target: { value: string } }) => {
        setText(target.value);
        onChange(isText ? target.value || undefined : fromText(target.value));
      }}
    />
  );
}

function Choice({ control, schema, value, onChange }: ValueProps) {
  const options = schema.enum ?? [false, true];
  return (
    <Select
      {...control}
      value={options.indexOf(value ?? schema.default)}
      onChange={({ target }) => onChange(options[Number(target.value)])}
    >
      {!options.includes(value ?? schema.default) && <option value={-1}>{asText(value)}</option>}
      {options.map((option, index) => (
        <option key={String(option)} value={index}>
          {String(option)}
        </option>
      ))}
    </Select>
  );
}

interface SchemaFormProps {
  schema: FieldSchema;
  values: Record<string, unknown>;
  issues: Issue[];
  onChange(key: string, value: unknown): void;
}

export const isAboutField = ({ field }: Issue, key: string) => field?.split(/[.[]/)[0] === key;

export function SchemaForm({ schema, values, issues, onChange }: SchemaFormProps) {
  const fields = Object.entries(schema.properties ?? {}).filter(
    ([key, field]) => key in values || isFieldShown(field, schema, values),
  );
  return fields.map(([key, field]) => {
    const Editor = field.enum || field.type === 'boolean' ? Choice : ValueInput;
    const problems = issues.filter((issue) => isAboutField(issue, key)).map(({ message }) => message);
    return (
      <Field key={key} label={field.title ?? key} hint={field.description} problems={problems}>
        {(control) => (
          <Editor control={control} schema={field} value={values[key]} onChange={(value) => onChange(key, value)} />
        )}
      </Field>
    );
  });
}
