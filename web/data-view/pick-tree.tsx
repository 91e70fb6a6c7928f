import clsx from 'clsx';
import { ChevronRight } from 'lucide-react';
import { useMemo, useState } from 'react';
import { countOf, formatCount } from '../ui/words.ts';
import { More } from './json-tree.tsx';
import { Pickable, type Picked } from './pickable.tsx';
import { isBulky } from './shape.ts';

// A tree for choosing from. Each value takes one line, and a list shows few items, so that every field stays in reach.

const FIRST = { items: 3, fields: 60 };
const MORE_ENTRIES = 100;
const OPEN_DEPTH = 4;
const LINE_CHARACTERS = 200;

function keysOf(value: unknown): (string | number)[] {
  if (typeof value !== 'object' || value === null) return [];
  if (Array.isArray(value)) return [...value.keys()];
  return Object.keys(value).sort((a, b) => Number(isBulky(a)) - Number(isBulky(b)));
}

function Glimpse({ value, count }: { value: unknown; count: number }) {
  if (typeof value === 'symbol') return <span className="font-sans text-muted italic">{value.description}</span>;
  if (typeof value === 'string') return `"${value.slice(0, LINE_CHARACTERS)}"`;
  if (typeof value !== 'object' || value === null) return <span className="text-busy">{String(value)}</span>;
  return <span className="font-sans text-muted">{countOf(count, Array.isArray(value) ? 'item' : 'field')}</span>;
}

function Entry({ path, value, depth }: Picked & { depth: number }) {
  const name = path.at(-1) ?? '';
  const count = useMemo(() => keysOf(value).length, [value]);
  const isLaterItem = typeof name === 'number' && name > 0;
  const [isOpen, setOpen] = useState(depth < OPEN_DEPTH && !isLaterItem && !isBulky(name));
  return (
    <li>
      <div className={clsx('flex', count === 0 && 'pl-5')}>
        {count > 0 && (
          <button
            type="button"
            aria-expanded={isOpen}
            title={`Contents of ${name}`}
            onClick={() => setOpen(!isOpen)}
            className="grid w-5 shrink-0 cursor-pointer place-items-center rounded text-muted hover:text-ink"
          >
            <ChevronRight aria-hidden className={clsx('size-3', isOpen && 'rotate-90')} />
          </button>
        )}
        <Pickable path={path} value={value} className="flex-1">
          <span className="font-medium">{String(name).slice(0, LINE_CHARACTERS)}</span>{' '}
          <span className="text-muted">
            <Glimpse value={value} count={count} />
          </span>
        </Pickable>
      </div>
      {isOpen && count > 0 && (
        <div className="ml-2.5 border-l">
          <Entries path={path} value={value} depth={depth + 1} />
        </div>
      )}
    </li>
  );
}

function Entries({ path, value, depth }: Picked & { depth: number }) {
  const keys = useMemo(() => keysOf(value), [value]);
  const [shown, setShown] = useState(Array.isArray(value) ? FIRST.items : FIRST.fields);
  return (
    <ul>
      {keys.slice(0, shown).map((key) => (
        <Entry key={key} path={[...path, key]} value={Reflect.get(Object(value), key)} depth={depth} />
      ))}
      {keys.length > shown && (
        <li className="pl-6">
          <More onClick={() => setShown(shown + MORE_ENTRIES)}>Show more of {formatCount(keys.length)}</More>
        </li>
      )}
    </ul>
  );
}

/** The parts of the value at `path`. A list or a plain value has a line of its own too, so that all of it can be picked. */
export function PickTree({ path, value }: Picked) {
  const hasFields = !Array.isArray(value) && keysOf(value).length > 0;
  return (
    <div className="font-mono text-xs leading-6">
      {hasFields ? (
        <Entries path={path} value={value} depth={0} />
      ) : (
        <ul>
          <Entry path={path} value={value} depth={0} />
        </ul>
      )}
    </div>
  );
}
