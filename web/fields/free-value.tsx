import { Braces, Hash, List, type LucideIcon, Rows3, ToggleLeft, Type } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { isObject } from '../../worker/workflow/json.ts';
import type { Picked } from '../data-view/pickable.tsx';
import { useEditorStore } from '../draft/store.ts';
import { Input } from '../ui/field.tsx';
import { Menu } from '../ui/menu.tsx';
import { BooleanInput } from './choices.tsx';
import { readJsonText } from './json-text.ts';
import { freshName } from './mapping.ts';
import { usePickTarget } from './picking.ts';
import { listOf, pathFrom, templateOf } from './references.ts';
import { Rows } from './rows.tsx';
import { asText, JsonInput, NumberInput, TextInput, useTemplateContext } from './text-inputs.tsx';
import type { ValueProps } from './types.ts';
import { useDraft } from './use-draft.ts';

// A value that no schema describes. The user says what it is, and builds it from parts or writes it as JSON.

type Format = 'text' | 'number' | 'boolean' | 'fields' | 'list' | 'json';

interface FormatInfo {
  label: string;
  icon: LucideIcon;
  holds(value: unknown): boolean;
  /** What a value that it does not hold becomes. */
  convert(value: unknown): unknown;
  Input(props: ValueProps): ReactNode;
}

const parsed = (value: unknown) => (typeof value === 'string' ? readJsonText(value).value : value);
const isText = (value: unknown) => typeof value === 'string';

const FORMATS: Record<Format, FormatInfo> = {
  text: { label: 'Text', icon: Type, holds: isText, convert: asText, Input: TextInput },
  number: {
    label: 'Number',
    icon: Hash,
    holds: (value) => typeof value === 'number' || isText(value),
    convert: (value) => Number(value) || 0,
    Input: NumberInput,
  },
  boolean: {
    label: 'True or false',
    icon: ToggleLeft,
    holds: (value) => typeof value === 'boolean',
    convert: (value) => value === 'true',
    Input: BooleanInput,
  },
  fields: {
    label: 'Fields',
    icon: Rows3,
    holds: isObject,
    convert: (value) => [parsed(value)].find(isObject) ?? (value ? { value } : {}),
    Input: KeyValueInput,
  },
  list: {
    label: 'List',
    icon: List,
    holds: Array.isArray,
    convert: (value) => (value ? [parsed(value)].flat() : []),
    Input: FreeListInput,
  },
  json: { label: 'JSON', icon: Braces, holds: () => true, convert: (value) => value, Input: JsonInput },
};

const MOST_ROWS = 30;

function formatOf(value: unknown): Format {
  if (typeof value === 'object' && (value === null || Object.keys(value).length > MOST_ROWS)) return 'json';
  return (Object.keys(FORMATS) as Format[]).find((format) => FORMATS[format].holds(value)) ?? 'text';
}

/** The input for a free value, and the menu that changes its format. */
export function useFreeValue(props: ValueProps, hasLabel = false) {
  const { schema, value, onChange } = props;
  const prefersJson = schema.widget === 'json' && (value === undefined || isText(value));
  const [chosen, setChosen] = useState<Format>(prefersJson ? 'json' : formatOf(value ?? ''));
  const format = value === undefined || FORMATS[chosen].holds(value) ? chosen : formatOf(value);
  const { label, icon, Input: FormatInput } = FORMATS[format];

  function choose(next: Format) {
    const { holds, convert } = FORMATS[next];
    const isDigits = next === 'number' && typeof parsed(value) === 'number';
    if (isDigits) onChange(parsed(value));
    else if (value === undefined ? next === 'boolean' : !holds(value)) onChange(convert(value));
    setChosen(next);
  }

  const items = Object.entries(FORMATS).map(([name, info]) => ({
    label: info.label,
    icon: info.icon,
    checked: name === format,
    onSelect: () => choose(name as Format),
  }));
  return {
    isWide: format === 'fields' || format === 'list' || format === 'json',
    input: <FormatInput {...props} schema={format === 'json' || !schema.widget ? schema : {}} />,
    menu: (
      <Menu label={`Format: ${label}`} size="small" icon={icon} items={items}>
        {hasLabel && label}
      </Menu>
    ),
  };
}

/** A free value in a row, after its name if it has one. What needs the room goes under them. */
function FreeCell({ name, ...props }: ValueProps & { name?: ReactNode }) {
  const { input, menu, isWide } = useFreeValue(props);
  return (
    <>
      <div className="flex items-start gap-1.5">
        {name && <div className={isWide ? 'flex-1' : 'w-[36%] shrink-0'}>{name}</div>}
        {!isWide && <div className="grid min-h-8 min-w-0 flex-1 grid-cols-1 items-center">{input}</div>}
        {isWide && !name && (
          <span className="flex h-8 flex-1 items-center text-muted">{props.control['aria-label']}</span>
        )}
        <div className="-ml-1 flex h-8 items-center">{menu}</div>
      </div>
      {isWide && <div className="mb-1 -mr-6.5 ml-1.5 grid grid-cols-1 gap-1 border-l-2 pl-2">{input}</div>}
    </>
  );
}

/** Only a field's own text arrives in parts. What is inside it is ordinary templates. */
export const innerTemplates = ({ templates }: Pick<ValueProps, 'templates'>) =>
  templates === 'parts' ? undefined : templates;

/** Gives the picked value as this field's templates name it. Undefined where the field takes no templates. */
function useNaming(props: ValueProps): ((picked: Picked) => Picked) | undefined {
  const store = useEditorStore();
  const context = useTemplateContext(props);
  return context && ((picked) => ({ ...picked, path: pathFrom(picked.path, context, store.getState().document) }));
}

export function FreeListInput(props: ValueProps) {
  const { control, schema, path, value, onChange } = props;
  const rows: unknown[] = Array.isArray(value) ? value : [];
  const named = useNaming(props);
  const holdsList = schema.items?.widget === 'items';
  const rowFor = (picked: Picked) => templateOf((holdsList && listOf(picked)) || picked.path);
  const frame = usePickTarget(
    named && {
      isWaiting: holdsList,
      holdsList,
      accepts: (picked) => !holdsList || !rows.includes(rowFor(named(picked))),
      take: (picked) => onChange([...rows, rowFor(named(picked))]),
    },
  );
  return (
    <Rows ref={frame} control={control} rows={rows} noun="item" newRow={() => ''} isOrdered onChange={onChange}>
      {(item, change, index) => (
        <FreeCell
          control={{ 'aria-label': `Item ${index + 1}` }}
          schema={holdsList ? { type: 'array' } : {}}
          path={[...path, index]}
          templates={innerTemplates(props)}
          value={item}
          onChange={(changed) => change(changed === undefined ? '' : changed)}
        />
      )}
    </Rows>
  );
}

type Pair = [name: string, value: unknown];

export function KeyValueInput(props: ValueProps) {
  const { control, path, value, onChange } = props;
  const [pairs, setPairs] = useDraft<Pair[]>(
    value,
    onChange,
    (object) => (isObject(object) ? Object.entries(object) : []),
    // Of two rows with one name the first counts, so that typing a name cannot overwrite another row on its way.
    (rows) =>
      Object.fromEntries(rows.filter(([name], index) => name && rows.findIndex(([other]) => other === name) === index)),
  );
  const named = useNaming(props);
  const names = pairs.map(([name]) => name);
  const frame = usePickTarget(
    named && {
      // Fields that the user has chosen to build by hand take each click as one more.
      isWaiting: props.schema.widget === undefined && props.schema.type === undefined,
      take: (picked) => setPairs([...pairs, [freshName(picked.path, names), templateOf(named(picked).path)]]),
    },
  );
  return (
    <Rows<Pair> ref={frame} control={control} rows={pairs} noun="field" newRow={() => ['', '']} onChange={setPairs}>
      {([name, item], change, index) => {
        const isRepeated = name !== '' && pairs.findIndex(([other]) => other === name) < index;
        return (
          <>
            <FreeCell
              name={
                <Input
                  aria-label={`Name ${index + 1}`}
                  aria-invalid={isRepeated}
                  placeholder="Name"
                  spellCheck={false}
                  value={name}
                  onChange={({ target }) => change([target.value, item])}
                />
              }
              control={{ 'aria-label': `Value ${index + 1}` }}
              schema={{}}
              path={[...path, name]}
              templates={innerTemplates(props)}
              value={item}
              onChange={(changed) => change([name, changed === undefined ? '' : changed])}
            />
            {isRepeated && <p className="text-xs text-bad">This name is used above, so this row is not saved</p>}
          </>
        );
      }}
    </Rows>
  );
}
