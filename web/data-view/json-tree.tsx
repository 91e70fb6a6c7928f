import clsx from 'clsx';
import { ChevronRight } from 'lucide-react';
import { type ReactNode, useMemo, useState } from 'react';
import { countOf, formatCount } from '../ui/words.ts';
import { WebLink } from './media.tsx';
import { webUrlOf } from './references.ts';
import { isBulky } from './shape.ts';

// Only what is unfolded is rendered, a piece at a time, so the size of a value does not matter.

const FIRST_ENTRIES = 30;
const MORE_ENTRIES = 200;
const FIRST_CHARACTERS = 400;
const MORE_CHARACTERS = 20_000;
/** About how many lines are unfolded at first. */
const OPEN_LINES = 60;

export const More = ({ onClick, children }: { onClick(): void; children: ReactNode }) => (
  <button type="button" onClick={onClick} className="cursor-pointer rounded font-sans text-accent hover:underline">
    {children}
  </button>
);

export function LongText({ text, first = FIRST_CHARACTERS }: { text: string; first?: number }) {
  const [shown, setShown] = useState(first);
  return (
    <span className="whitespace-pre-wrap wrap-anywhere">
      {text.slice(0, shown)}
      {text.length > shown && (
        <More onClick={() => setShown(shown + MORE_CHARACTERS)}>
          … {countOf(text.length - shown, 'more character')}
        </More>
      )}
    </span>
  );
}

function Scalar({ value }: { value: unknown }) {
  const url = webUrlOf(value);
  if (url) return <WebLink url={url}>{String(value)}</WebLink>;
  if (typeof value !== 'string') return <span className="text-busy">{JSON.stringify(value ?? null)}</span>;
  return (
    <span>
      "<LongText text={value} />"
    </span>
  );
}

interface BranchProps {
  value: object;
  keys: string[];
  /** How many lines this may unfold by itself. */
  room: number;
}

function Entries({ value, keys, room }: BranchProps) {
  const [shown, setShown] = useState(FIRST_ENTRIES);
  const entries = keys.slice(0, shown).map((key) => [key, (value as Record<string, unknown>)[key]] as const);
  const branches = entries.filter(([, part]) => typeof part === 'object').length;
  const roomForEach = (room - entries.length) / Math.max(branches, 1);
  return (
    <ul>
      {entries.map(([key, part]) => (
        <li key={key}>
          <Entry name={key} value={part} room={isBulky(key) ? 0 : roomForEach} />
        </li>
      ))}
      {keys.length > shown && (
        <li className="pl-4">
          <More onClick={() => setShown(shown + MORE_ENTRIES)}>Show more of {formatCount(keys.length)}</More>
        </li>
      )}
    </ul>
  );
}

function Branch({ label, value, keys, room }: BranchProps & { label: ReactNode }) {
  const [isOpen, setOpen] = useState(() => Math.min(keys.length, FIRST_ENTRIES) <= room);
  return (
    <>
      <button
        type="button"
        aria-expanded={isOpen}
        onClick={() => setOpen(!isOpen)}
        className="flex w-full cursor-pointer rounded text-left hover:bg-line/50"
      >
        <ChevronRight aria-hidden className={clsx('mt-1 mr-1 size-3 shrink-0 text-muted', isOpen && 'rotate-90')} />
        <span className="min-w-0">
          {label}
          <span className="font-sans text-muted">{countOf(keys.length, Array.isArray(value) ? 'item' : 'field')}</span>
        </span>
      </button>
      {isOpen && (
        <div className="ml-1.5 border-l pl-1">
          <Entries value={value} keys={keys} room={room} />
        </div>
      )}
    </>
  );
}

function Entry({ name, value, room }: { name?: string; value: unknown; room: number }) {
  const keys = useMemo(() => (typeof value === 'object' && value !== null ? Object.keys(value) : []), [value]);
  const label = name !== undefined && <span className="text-muted wrap-anywhere">{name.slice(0, 200)}: </span>;
  if (keys.length === 0) {
    return (
      <div className={clsx(label && 'pl-4')}>
        {label}
        <Scalar value={value} />
      </div>
    );
  }
  const branch = { value: value as object, keys, room };
  return label ? <Branch label={label} {...branch} /> : <Entries {...branch} />;
}

export const JsonTree = ({ value }: { value: unknown }) => (
  <div className="min-w-0 rounded-lg bg-subtle p-2 font-mono text-xs leading-5">
    <Entry value={value} room={OPEN_LINES} />
  </div>
);
