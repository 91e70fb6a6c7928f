import { useState } from 'react';
import { isObject } from '../../worker/workflow/json.ts';
import { RangePager } from '../ui/pager.tsx';
import { countOf } from '../ui/words.ts';
import { WebLink } from './media.tsx';
import { webUrlOf } from './references.ts';

const ROWS = 10;
const MOST_COLUMNS = 20;
const CELL_CHARACTERS = 200;

function textOf(value: unknown): string {
  if (Array.isArray(value)) return countOf(value.length, 'item');
  return isObject(value) ? countOf(Object.keys(value).length, 'field') : String(value ?? '').slice(0, CELL_CHARACTERS);
}

export function Cell({ value }: { value: unknown }) {
  const url = webUrlOf(value);
  return url ? <WebLink url={url}>{textOf(value)}</WebLink> : textOf(value);
}

export function Table({ items }: { items: unknown[] }) {
  const [start, setStart] = useState(0);
  const rows = items
    .slice(start, start + ROWS)
    .map((item, index) => ({ key: start + index, cells: new Map(Object.entries(isObject(item) ? item : { item })) }));
  const columns = [...new Set(rows.flatMap(({ cells }) => [...cells.keys()]))].slice(0, MOST_COLUMNS);
  return (
    <>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: what scrolls must be reachable by keyboard */}
      <div tabIndex={0} className="overflow-x-auto rounded-lg border">
        <table className="w-full text-left text-xs [&_:is(th,td)]:max-w-56 [&_:is(th,td)]:truncate [&_:is(th,td)]:px-2.5 [&_:is(th,td)]:py-1.5">
          <thead className="bg-subtle">
            <tr>
              {columns.map((column) => (
                <th key={column} className="font-medium">
                  {textOf(column)}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map(({ key, cells }) => (
              <tr key={key} className="border-t">
                {columns.map((column) => (
                  <td key={column}>
                    <Cell value={cells.get(column)} />
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <RangePager what="rows" start={start} size={ROWS} total={items.length} onMove={setStart} />
    </>
  );
}
