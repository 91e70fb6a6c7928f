import { Braces } from 'lucide-react';
import { type ReactNode, use, useState } from 'react';
import { formatPath, isObject } from '../../worker/workflow/json.ts';
import { type FieldSchema, isFieldShown } from '../../worker/workflow/node-type.ts';
import { hasTemplate } from '../../worker/workflow/template/parse.ts';
import { useEditor } from '../draft/store.ts';
import { IconButton } from '../ui/button.tsx';
import { Disclosure } from '../ui/disclosure.tsx';
import { BooleanInput, DurationInput, EnumInput, TimezoneInput, WorkflowInput } from './choices.tsx';
import { useCondition } from './condition-input.tsx';
import { CronField } from './cron-input.tsx';
import { FieldFrame, type FieldProps, useControl } from './field-frame.tsx';
import { isWithin } from './form-column.tsx';
import { FreeListInput, innerTemplates, KeyValueInput, useFreeValue } from './free-value.tsx';
import { ItemFieldInput } from './item-fields.tsx';
import { canShow, type Kind, kindOf, simplified, titleOf } from './kinds.ts';
import { useMapping } from './mapping-input.tsx';
import { RemoteInput } from './remote-input.tsx';
import { Rows } from './rows.tsx';
import { useSchemaBuilder } from './schema-input.tsx';
import { JsonInput, NumberInput, TextInput } from './text-inputs.tsx';
import { FormScopeContext, type ValueProps } from './types.ts';

// A form from a JSON Schema alone. Objects and lists hold fields in turn, so they are here too.

const withKey = (object: Record<string, unknown>, key: string, value: unknown) =>
  Object.fromEntries(Object.entries({ ...object, [key]: value }).filter(([, kept]) => kept !== undefined));

function ObjectInput({ value, onChange, ...props }: ValueProps) {
  const values = isObject(value) ? value : {};
  function change(key: string, changed: unknown) {
    const object = withKey(values, key, changed);
    onChange(Object.keys(object).length > 0 ? object : undefined);
  }
  return <SchemaForm {...props} templates={innerTemplates(props)} values={values} onChange={change} />;
}

function ListInput(props: ValueProps) {
  const { control, schema, path, value, onChange } = props;
  const items = simplified(schema.items ?? { type: 'string' });
  const kind = kindOf(items);
  const isBoxed = kind === 'object';
  const blank = isBoxed ? {} : (items.default ?? items.enum?.[0] ?? '');
  const noun =
    isBoxed || kind === 'workflow' ? (/^(\w+)s$/.exec(schema.title ?? '')?.[1]?.toLowerCase() ?? 'item') : 'item';
  const rows: unknown[] = Array.isArray(value) ? value : [];
  return (
    <Rows
      {...{ control, rows, noun, isBoxed }}
      isOrdered
      newRow={() => blank}
      onChange={(changed) => onChange(changed.length > 0 ? changed : undefined)}
    >
      {(item, change, index) => {
        const ItemInput = (canShow(kind, item) && INPUTS[kind]) || (typeof item === 'object' ? JsonInput : TextInput);
        return (
          <ItemInput
            control={{ 'aria-label': `Item ${index + 1}` }}
            schema={{ examples: [schema.examples?.[0]].flat(), ...items }}
            path={[...path, index]}
            templates={items.templates ?? innerTemplates(props)}
            value={item}
            onChange={(changed) => change(changed ?? blank)}
          />
        );
      }}
    </Rows>
  );
}

const INPUTS: Partial<Record<Kind, (props: ValueProps) => ReactNode>> = {
  text: TextInput,
  number: NumberInput,
  remote: RemoteInput,
  'item-field': ItemFieldInput,
  file: (props) => <TextInput {...props} placeholder="Type @ to pick a file from an earlier step" />,
  boolean: BooleanInput,
  enum: EnumInput,
  duration: DurationInput,
  timezone: TimezoneInput,
  workflow: WorkflowInput,
  'key-value': KeyValueInput,
  object: ObjectInput,
  list: ListInput,
  'free-list': FreeListInput,
};

/** The kinds whose control takes a template as it is. */
const TYPED_KINDS = new Set<Kind>(['text', 'number', 'remote', 'file', 'item-field']);

/** A field with a control of its own, which a button swaps for a template. */
function PlainField({ kind, ...field }: FieldProps & { kind: Kind }) {
  const { schema, value, templates, onChange } = field;
  const isTyped = TYPED_KINDS.has(kind);
  const isTemplate = (written: unknown) => typeof written === 'string' && hasTemplate(written);
  const [chosen, setChosen] = useState({
    asTemplate: isTemplate(value ?? schema.examples?.[0]),
    other: undefined as unknown,
  });
  const asTemplate = !isTyped && (!canShow(kind, value) || (chosen.asTemplate && typeof (value ?? '') === 'string'));
  const hasOwnFields =
    !asTemplate && (kind === 'object' || (kind === 'list' && schema.items?.properties !== undefined));
  const { control, problems } = useControl(field, hasOwnFields);

  function toggle() {
    setChosen({ asTemplate: !asTemplate, other: value });
    onChange(canShow(kind, chosen.other) === asTemplate ? chosen.other : undefined);
  }

  const props = { ...field, control };
  const OwnInput = INPUTS[kind] ?? TextInput;
  let input = <OwnInput {...props} />;
  if (asTemplate || (isTyped && typeof value === 'object')) {
    const example = kind === 'free-list' ? 'Pick a list, or type @' : 'Pick a value, or type @';
    input =
      typeof value === 'object' ? (
        <JsonInput {...props} />
      ) : (
        <TextInput {...props} schema={{ type: schema.type, examples: [example] }} />
      );
  } else if (kind === 'object') input = <div className="mt-1 grid grid-cols-1 gap-3 border-l-2 pl-3">{input}</div>;

  const isSwappable = !isTyped && (asTemplate || (templates !== 'none' && templates !== 'lazy'));
  const aside = isSwappable && (
    <IconButton size="small" label="Use a template" icon={Braces} aria-pressed={asTemplate} onClick={toggle} />
  );
  return (
    <FieldFrame {...{ field, control, problems, aside }} isInline={kind === 'boolean' && !asTemplate}>
      {input}
    </FieldFrame>
  );
}

/** A field that can be written in several ways, with the choice among them beside its label. */
const fieldWithWays = (useWays: (props: ValueProps) => { input: ReactNode; menu: ReactNode; hint?: string }) =>
  function FieldWithWays(field: FieldProps) {
    const { control, problems } = useControl(field);
    const { input, menu, hint } = useWays({ ...field, control });
    return (
      <FieldFrame {...{ field, control, problems, hint }} aside={menu}>
        {input}
      </FieldFrame>
    );
  };

const FIELDS_WITH_WAYS: Partial<Record<Kind, (field: FieldProps) => ReactNode>> = {
  condition: fieldWithWays(useCondition),
  cron: CronField,
  mapping: fieldWithWays(useMapping),
  schema: fieldWithWays(useSchemaBuilder),
  free: fieldWithWays((props) => useFreeValue(props, true)),
};

interface SchemaFormProps extends Partial<Pick<ValueProps, 'path' | 'templates'>> {
  schema: FieldSchema;
  values: Record<string, unknown>;
  onChange(key: string, value: unknown): void;
}

export function SchemaForm({ schema, path = [], templates, values, onChange }: SchemaFormProps) {
  const { issues } = use(FormScopeContext);
  const wanted = useEditor((state) => state.wantedField);
  // A field that no longer applies stays for as long as it holds a value, which could otherwise never be cleared.
  const shown = Object.entries(schema.properties ?? {}).filter(
    ([key, field]) => values[key] !== undefined || isFieldShown(field, schema, values),
  );

  function fieldOf([key, written]: (typeof shown)[number]) {
    const own = simplified(written);
    const kind = kindOf(own);
    const field: FieldProps = {
      label: titleOf(key, own),
      isRequired: schema.required?.includes(key) && own.default === undefined,
      isUnused: !isFieldShown(own, schema, values),
      schema: own,
      path: [...path, key],
      templates: own.templates ?? templates,
      value: values[key],
      siblings: values,
      onChange: (value) => onChange(key, value),
    };
    const WithWays = FIELDS_WITH_WAYS[kind];
    return WithWays ? <WithWays key={key} {...field} /> : <PlainField key={key} kind={kind} {...field} />;
  }

  const groups = Map.groupBy(shown, ([, field]) => field.group);
  const sections = [...groups].flatMap(([title, fields]) => (title ? [{ title, fields }] : []));
  const needsAttention = (key: string) =>
    [wanted, ...issues.map(({ field }) => field)].some((field) => isWithin(field, formatPath([...path, key])));
  return (
    <>
      {groups.get(undefined)?.map(fieldOf)}
      {sections.map(({ title, fields }) => (
        <Disclosure
          key={title}
          title={title}
          summary={fields.flatMap(([key, field]) => (values[key] === undefined ? [] : titleOf(key, field))).join(', ')}
          opensWhen={fields.some(([key]) => needsAttention(key))}
        >
          {fields.map(fieldOf)}
        </Disclosure>
      ))}
    </>
  );
}
