import { useQuery } from '@tanstack/react-query';
import { ChevronsUpDown } from 'lucide-react';
import { use } from 'react';
import { valueAt } from '../../worker/workflow/json.ts';
import type { DataPath } from '../data-view/pickable.tsx';
import { fieldsOf, type ItemField } from '../data-view/shape.ts';
import { useCan } from '../session/permissions.ts';
import { Menu, type MenuEntry } from '../ui/menu.tsx';
import { useEvaluationQuery } from './evaluate.ts';
import { glimpse } from './json-text.ts';
import { PickingContext, usePickTarget } from './picking.ts';
import { pathInItem } from './references.ts';
import { TextInput } from './text-inputs.tsx';
import { FormScopeContext, type ValueProps } from './types.ts';

const MOST_OFFERED = 60;

/** The fields that the items of a list have in the sample data. `list` is as it is written in its field. */
export function useItemFields(list: unknown): ItemField[] {
  const { nodeId, items } = use(FormScopeContext);
  const query = useEvaluationQuery({ nodeId, items: items === list ? undefined : items }, list);
  const { data } = useQuery({ ...query, enabled: useCan('write') && list !== undefined });
  return Array.isArray(data?.value) ? fieldsOf(data.value, MOST_OFFERED).filter(({ path }) => path.length > 0) : [];
}

export function entriesFor(fields: ItemField[], onPick: (field: ItemField) => void): MenuEntry[] {
  if (fields.length === 0) return [{ heading: 'The fields show here once the list has sample data' }];
  return fields.map((field) => ({
    label: field.path.join('.'),
    detail: glimpse(field.example, 24),
    onSelect: () => onPick(field),
  }));
}

/** A target for the fields of the items of `list`. */
export function useFieldPicks(list: unknown, onPick: (path: DataPath) => void) {
  return usePickTarget({
    isWaiting: true,
    asksForField: true,
    accepts: ({ path }) => Boolean(pathInItem(path, list)?.length),
    take: ({ path }) => onPick(pathInItem(path, list) ?? []),
  });
}

/** The name of a field of a list's items, typed or picked. */
export function ItemFieldInput(props: ValueProps) {
  const list = valueAt(props.siblings, props.schema.list?.split('.') ?? []);
  const choose = (path: DataPath) => props.onChange(path.join('.'));
  const fields = useItemFields(list);
  return (
    <div ref={useFieldPicks(list, choose)} className="grid grid-cols-[minmax(0,1fr)_auto] gap-1.5">
      <PickingContext value={undefined}>
        <TextInput {...props} />
      </PickingContext>
      <Menu
        label="Pick a field"
        tone="plain"
        icon={ChevronsUpDown}
        items={entriesFor(fields, ({ path }) => choose(path))}
      />
    </div>
  );
}
