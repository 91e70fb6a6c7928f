import { ArrowLeft, Plus, X } from 'lucide-react';
import { useState } from 'react';
import type { DataPath } from '../data-view/pickable.tsx';
import { IconButton } from '../ui/button.tsx';
import { Input } from '../ui/field.tsx';
import { Menu } from '../ui/menu.tsx';
import { Segmented } from '../ui/segmented.tsx';
import { entriesFor, useFieldPicks, useItemFields } from './item-fields.tsx';
import { freshName, type MappedField, readMapping, writeMapping } from './mapping.ts';
import { TextInput } from './text-inputs.tsx';
import type { ValueProps } from './types.ts';
import { useDraft } from './use-draft.ts';

function MappedFields({ control, schema, siblings, value, onChange }: ValueProps) {
  const list = siblings?.[schema.list ?? ''];
  const offered = useItemFields(list);
  const [rows, setRows] = useDraft<MappedField[]>(
    value,
    onChange,
    (written) => readMapping(written) ?? [],
    writeMapping,
  );
  const names = rows.map(({ name }) => name);
  const add = (path: DataPath) => setRows([...rows, { name: freshName(path, names), path }]);
  return (
    <div ref={useFieldPicks(list, add)}>
      <fieldset aria-labelledby={control['aria-labelledby']} className="grid min-w-0 grid-cols-1 gap-1.5">
        {rows.map((row, index) => {
          const isRepeated = names.indexOf(row.name) < index;
          return (
            <div key={index} className="grid grid-cols-[minmax(0,1fr)_auto_minmax(0,1fr)_auto] items-center gap-1.5">
              <Input
                aria-label={`Name ${index + 1}`}
                aria-invalid={isRepeated || row.name === ''}
                spellCheck={false}
                value={row.name}
                onChange={({ target }) => setRows(rows.with(index, { ...row, name: target.value }))}
              />
              <ArrowLeft aria-hidden className="size-3.5 text-muted" />
              <Menu
                label={`Source ${index + 1}: ${row.path.join('.') || 'the item'}`}
                tone="plain"
                align="start"
                className="justify-start! font-mono text-xs font-normal!"
                items={entriesFor(offered, ({ path }) => setRows(rows.with(index, { ...row, path })))}
              >
                <span className="truncate">{row.path.join('.') || 'the item'}</span>
              </Menu>
              <IconButton
                size="small"
                label={`Remove field ${index + 1}`}
                icon={X}
                onClick={() => setRows(rows.toSpliced(index, 1))}
              />
              {isRepeated && (
                <p className="col-span-full text-xs text-bad">This name is used above, so this row is not saved</p>
              )}
            </div>
          );
        })}
        <Menu
          label="Add field"
          size="small"
          tone="plain"
          align="start"
          icon={Plus}
          className="w-fit"
          items={entriesFor(offered, ({ path }) => add(path))}
        >
          Add field
        </Menu>
      </fieldset>
    </div>
  );
}

type Way = 'fields' | 'expression';

/** What each item becomes: picked fields or an expression. Both are stored as the expression. */
export function useMapping(props: ValueProps) {
  const { value, onChange } = props;
  const fitsFields = readMapping(value) !== undefined;
  const [chosen, setChosen] = useState<{ way: Way; setAside?: unknown }>({ way: fitsFields ? 'fields' : 'expression' });
  const way = fitsFields ? chosen.way : 'expression';

  function choose(next: Way) {
    setChosen({ way: next, setAside: fitsFields ? undefined : value });
    if (!fitsFields) onChange(undefined);
    else if (value === undefined) onChange(chosen.setAside);
  }

  return {
    input: way === 'fields' ? <MappedFields {...props} /> : <TextInput {...props} />,
    hint: way === 'fields' ? 'Each item becomes an object with these fields' : undefined,
    menu: (
      <Segmented
        label="Way of writing"
        options={{ fields: 'Fields', expression: 'Expression' }}
        value={way}
        onChange={choose}
      />
    ),
  };
}
