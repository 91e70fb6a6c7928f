import { useDeferredValue, useMemo, useState } from 'react';
import { formatPath, isObject, valueAt } from '../../worker/workflow/json.ts';
import { Input, Select } from '../ui/field.tsx';
import { pageStart, RangePager } from '../ui/pager.tsx';
import { countOf } from '../ui/words.ts';
import { WebLink } from './media.tsx';
import { type DataPath, Pickable, useIsPickable } from './pickable.tsx';
import { webUrlOf } from './references.ts';
import { type FoundList, fieldsOf } from './shape.ts';

const ROWS = 10;
const MOST_COLUMNS = 40;
const CELL_CHARACTERS = 200;

function textOf(value: unknown): string {
  if (Array.isArray(value)) return countOf(value.length, 'item');
  return isObject(value) ? countOf(Object.keys(value).length, 'field') : String(value ?? '').slice(0, CELL_CHARACTERS);
}

export function Cell({ value }: { value: unknown }) {
  const url = webUrlOf(value);
  return url ? <WebLink url={url}>{textOf(value)}</WebLink> : textOf(value);
}

const holds = (value: unknown, text: string): boolean =>
  typeof value === 'object' && value !== null
    ? Object.values(value).some((part) => holds(part, text))
    : String(value).toLowerCase().includes(text);

/** The positions of the items that hold the text. */
function usePositions(items: unknown[], search: string): number[] {
  const wanted = useDeferredValue(search).trim().toLowerCase();
  return useMemo(() => [...items.keys()].filter((index) => !wanted || holds(items[index], wanted)), [items, wanted]);
}

/** A list, a page at a time. `path` says where it is in the run's data, for picking from it. */
export function Table({ items, path = [] }: { items: unknown[]; path?: DataPath }) {
  const isPickable = useIsPickable();
  const [position, setPosition] = useState(0);
  const [search, setSearch] = useState('');
  const positions = usePositions(items, search);
  const start = pageStart(position, ROWS, positions.length);
  const shown = positions.slice(start, start + ROWS);
  const columns = fieldsOf(
    shown.map((index) => items[index]),
    MOST_COLUMNS,
  );

  function contentOf(index: number, field: string[], text?: string) {
    const value = valueAt(items[index], field);
    if (!isPickable) return text ?? <Cell value={value} />;
    return (
      <Pickable path={[...path, index, ...field]} value={value} className="-mx-1 block min-h-6 w-[calc(100%+0.5rem)]">
        {text ?? (textOf(value) || <span className="sr-only">Empty</span>)}
      </Pickable>
    );
  }

  return (
    <>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: what scrolls must be reachable by keyboard */}
      <div tabIndex={0} className="relative overflow-x-auto rounded-lg border" hidden={shown.length === 0}>
        <table className="w-full text-left text-xs [&_:is(th,td)]:h-7 [&_:is(th,td)]:max-w-56 [&_:is(th,td)]:truncate [&_:is(th,td)]:px-2.5">
          <thead className="bg-subtle">
            <tr>
              {columns.map(({ path: field }) => (
                <th key={JSON.stringify(field)} className="font-medium">
                  {contentOf(0, field, textOf(field.join('.')) || 'item')}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {shown.map((index) => (
              <tr key={index} className="border-t">
                {columns.map(({ path: field }) => (
                  <td key={JSON.stringify(field)}>{contentOf(index, field)}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {(items.length > ROWS || search) && (
        <div className="flex items-center justify-between gap-2 whitespace-nowrap">
          <Input
            type="search"
            aria-label="Find rows"
            placeholder="Find rows"
            className="h-6! max-w-40 text-xs"
            value={search}
            onChange={({ target }) => {
              setSearch(target.value);
              setPosition(0);
            }}
          />
          {positions.length <= ROWS && <span className="text-xs text-muted">{countOf(positions.length, 'row')}</span>}
          <RangePager what="rows" start={start} size={ROWS} total={positions.length} onMove={setPosition} />
        </div>
      )}
    </>
  );
}

/** One of the lists in a value as a table, with a choice among them when there are several. */
export function ListTables({ lists, path = [] }: { lists: FoundList[]; path?: DataPath }) {
  const [chosen, setChosen] = useState(0);
  const list = lists[chosen] ?? lists[0];
  if (!list) return null;
  const nameOf = (found: FoundList) =>
    [formatPath(found.path), countOf(found.items.length, 'item')].filter(Boolean).join(': ');
  return (
    <>
      {lists.length > 1 ? (
        <Select aria-label="List to show" value={chosen} onChange={({ target }) => setChosen(Number(target.value))}>
          {lists.map((found, index) => (
            <option key={formatPath(found.path)} value={index}>
              {nameOf(found)}
            </option>
          ))}
        </Select>
      ) : (
        <p className="truncate text-xs text-muted">{nameOf(list)}</p>
      )}
      <Table key={chosen} items={list.items} path={[...path, ...list.path]} />
    </>
  );
}
