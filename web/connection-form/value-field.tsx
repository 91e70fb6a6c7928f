import type { FieldSchema } from '../../worker/workflow/node-type.ts';
import { Field, Input, Select, Textarea } from '../ui/field.tsx';

const isStructured = ({ type }: FieldSchema) => type === 'object' || type === undefined;

/** A stored value as it is typed. */
export function toTyped(value: unknown, schema: FieldSchema): string {
  if (value === undefined) return '';
  if (schema.type === 'array' && Array.isArray(value)) return value.join('\n');
  return typeof value === 'string' ? value : JSON.stringify(value);
}

/** What was typed as a value. The server reads numbers and booleans from text, and names whatever is wrong. */
export function fromTyped(text: string, schema: FieldSchema): unknown {
  if (text.trim() === '') return undefined;
  if (schema.type === 'array') return text.split('\n').flatMap((line) => line.trim() || []);
  if (!isStructured(schema)) return schema.secret ? text : text.trim();
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

interface ValueFieldProps {
  name: string;
  schema: FieldSchema;
  text: string;
  isRequired: boolean;
  /** A secret that stays as it is stored unless something is typed. */
  isKept: boolean;
  problems: string[];
  onChange(text: string): void;
}

export function ValueField({ name, schema, text, isRequired, isKept, problems, onChange }: ValueFieldProps) {
  const choices = schema.type === 'boolean' ? [true, false] : schema.enum;
  const isList = schema.type === 'array';
  const hint = [schema.description, isList && 'One on each line'].filter(Boolean).join('. ');
  const shared = {
    value: text,
    onChange: ({ target }: { target: { value: string } }) => onChange(target.value),
    placeholder: isKept ? 'Stored. Leave empty to keep it' : toTyped(schema.default ?? schema.examples?.[0], schema),
    spellCheck: false,
  };
  return (
    <Field label={schema.title ?? name} hint={hint} problems={problems} isRequired={isRequired && !isKept}>
      {(control) => {
        if (choices) {
          return (
            <Select {...control} value={text} onChange={shared.onChange}>
              <option value="">{schema.default === undefined ? '' : `Default (${schema.default})`}</option>
              {choices.map(String).map((choice) => (
                <option key={choice}>{choice}</option>
              ))}
            </Select>
          );
        }
        if (isList || isStructured(schema) || schema.widget === 'multiline')
          return <Textarea {...control} {...shared} autoComplete="off" className="font-mono text-xs" />;
        // "new-password" keeps a browser from filling in the password of this very site.
        if (schema.secret) return <Input {...control} {...shared} type="password" autoComplete="new-password" />;
        return <Input {...control} {...shared} autoComplete="off" />;
      }}
    </Field>
  );
}
