import { useState } from 'react';
import { isObject } from '../../worker/workflow/json.ts';
import type { FieldSchema } from '../../worker/workflow/node-type.ts';
import { Input, Select } from '../ui/field.tsx';
import { Segmented } from '../ui/segmented.tsx';
import { Rows } from './rows.tsx';
import { JsonInput } from './text-inputs.tsx';
import type { Labelling, ValueProps } from './types.ts';
import { useDraft } from './use-draft.ts';

// Builds a JSON Schema field by field. Keywords that it has no control for are kept as they are.

const TYPES = {
  string: 'Text',
  number: 'Number',
  integer: 'Whole number',
  boolean: 'True or false',
  object: 'Object',
  array: 'List',
};

interface Property {
  name: string;
  schema: FieldSchema;
  isRequired: boolean;
}

const asSchema = (value: unknown): FieldSchema => (isObject(value) ? value : {});

function propertiesOf({ properties, required }: FieldSchema): Property[] {
  return Object.entries(asSchema(properties)).map(([name, schema]) => ({
    name,
    schema: asSchema(schema),
    isRequired: Array.isArray(required) && required.includes(name),
  }));
}

function withProperties(schema: FieldSchema, rows: Property[]): FieldSchema {
  const named = rows.filter(({ name }, index) => name && rows.findIndex((other) => other.name === name) === index);
  const required = named.filter(({ isRequired }) => isRequired).map(({ name }) => name);
  return {
    ...schema,
    type: schema.type ?? 'object',
    properties: Object.fromEntries(named.map((row) => [row.name, row.schema])),
    required: required.length > 0 ? required : undefined,
  };
}

interface PartProps {
  schema: FieldSchema;
  onChange(schema: FieldSchema): void;
}

function TypeSelect({ label, schema, onChange }: PartProps & { label: string }) {
  const current = String(schema.type ?? '');
  return (
    <Select
      aria-label={label}
      value={current}
      onChange={({ target: { value: type } }) =>
        onChange({
          type: type || undefined,
          description: schema.description,
          items: type === 'array' ? { type: 'string' } : undefined,
        })
      }
    >
      {Object.entries({ [current]: current, ...TYPES, '': 'Anything' }).map(([type, name]) => (
        <option key={type} value={type}>
          {name}
        </option>
      ))}
    </Select>
  );
}

const fitsBetweenCommas = (value: unknown) => typeof value === 'string' && /^[^,\s]([^,]*[^,\s])?$/.test(value);

function AllowedValues({ schema, onChange }: PartProps) {
  const [text, setText] = useDraft(
    schema,
    (changed) => onChange(asSchema(changed)),
    (value) => asSchema(value).enum?.join(', ') ?? '',
    (draft) => {
      const values = [...new Set(draft.split(',').map((value) => value.trim()))].filter(Boolean);
      return { ...schema, enum: values.length > 0 ? values : undefined };
    },
  );
  return (
    <Input
      aria-label="Allowed values"
      placeholder="Any text, or only: low, medium, high"
      value={text}
      onChange={({ target }) => setText(target.value)}
    />
  );
}

/** What a text, an object or a list may hold. */
function Contents({ schema, onChange }: PartProps) {
  const { enum: allowed = [] } = schema;
  if (schema.type === 'string' && Array.isArray(allowed) && allowed.every(fitsBetweenCommas))
    return <AllowedValues schema={schema} onChange={onChange} />;
  if (schema.type === 'object')
    return <Properties control={{ 'aria-label': 'Properties' }} schema={schema} onChange={onChange} />;
  if (schema.type !== 'array') return null;
  const items = {
    schema: asSchema(schema.items),
    onChange: (changed: FieldSchema) => onChange({ ...schema, items: changed }),
  };
  return (
    <>
      <div className="flex items-center gap-2 text-xs whitespace-nowrap text-muted *:text-sm *:text-ink">
        Each item is
        <TypeSelect label="Type of the items" {...items} />
      </div>
      <Contents {...items} />
    </>
  );
}

function Properties({ control, schema, onChange }: PartProps & { control: Labelling }) {
  const [rows, setRows] = useDraft(
    schema,
    (changed) => onChange(asSchema(changed)),
    (value) => propertiesOf(asSchema(value)),
    (draft) => withProperties(schema, draft),
  );
  const newRow = () => ({ name: '', schema: { type: 'string' }, isRequired: false });
  return (
    <Rows<Property> control={control} rows={rows} noun="property" newRow={newRow} isBoxed onChange={setRows}>
      {(row, change, index) => {
        const own = { schema: row.schema, onChange: (changed: FieldSchema) => change({ ...row, schema: changed }) };
        const isRepeated = row.name !== '' && rows.findIndex(({ name }) => name === row.name) < index;
        return (
          <div className="grid grid-cols-1 gap-1.5">
            <div className="grid grid-cols-2 gap-1.5">
              <Input
                aria-label="Property name"
                aria-invalid={isRepeated}
                placeholder="Name"
                spellCheck={false}
                value={row.name}
                onChange={({ target }) => change({ ...row, name: target.value })}
              />
              <TypeSelect label="Property type" {...own} />
            </div>
            {isRepeated && <p className="text-xs text-bad">This name is used above, so this property is not saved</p>}
            <div className="flex items-center gap-2.5">
              <Input
                aria-label="Property description"
                placeholder="Description"
                value={row.schema.description ?? ''}
                onChange={({ target }) => own.onChange({ ...row.schema, description: target.value || undefined })}
              />
              <label className="flex shrink-0 items-center gap-1.5 text-xs">
                <input
                  type="checkbox"
                  className="size-3.5 accent-accent"
                  checked={row.isRequired}
                  onChange={({ target }) => change({ ...row, isRequired: target.checked })}
                />
                Required
              </label>
            </div>
            <Contents {...own} />
          </div>
        );
      }}
    </Rows>
  );
}

export function useSchemaBuilder(props: ValueProps) {
  const { control, value, onChange } = props;
  const [chosen, setChosen] = useState<'builder' | 'json'>('builder');
  const schema = asSchema(value);
  const way = value === undefined || isObject(value) ? chosen : 'json';
  const Builder = schema.type === 'array' ? Contents : Properties;
  return {
    input:
      way === 'json' ? <JsonInput {...props} /> : <Builder control={control} schema={schema} onChange={onChange} />,
    menu: (
      <Segmented
        label="Way of writing"
        options={{ builder: 'Builder', json: 'JSON' }}
        value={way}
        onChange={setChosen}
      />
    ),
  };
}
