import { ArrowDown, ArrowUp, Plus, X } from 'lucide-react';
import { type ReactNode, type Ref, useEffect, useRef } from 'react';
import { Button, IconButton } from '../ui/button.tsx';
import type { Labelling } from './types.ts';

interface RowsProps<Row> {
  ref?: Ref<HTMLDivElement>;
  control: Labelling;
  rows: Row[];
  /** What a row is called in the buttons: "case" gives "Add case" and "Remove case 2". */
  noun: string;
  newRow(): Row;
  /** Each row is a box of its own under its number. */
  isBoxed?: boolean;
  isOrdered?: boolean;
  /** More buttons beside the one that adds. */
  more?: ReactNode;
  onChange(rows: Row[]): void;
  children(row: Row, change: (row: Row) => void, index: number): ReactNode;
}

/** A list that can be added to, removed from and put in order. A new row takes the focus. */
export function Rows<Row>({
  ref,
  control,
  rows,
  noun,
  newRow,
  isBoxed,
  isOrdered,
  more,
  onChange,
  children,
}: RowsProps<Row>) {
  const list = useRef<HTMLFieldSetElement>(null);
  const addedAt = useRef<number>(undefined);
  useEffect(() => {
    if (addedAt.current === undefined) return;
    list.current?.children[addedAt.current]?.querySelector<HTMLElement>('input, select, [contenteditable]')?.focus();
    addedAt.current = undefined;
  });

  const move = (from: number, to: number) => onChange(rows.toSpliced(from, 1).toSpliced(to, 0, rows[from] as Row));

  function buttons(index: number) {
    const name = `${noun} ${index + 1}`;
    const isMovable = isOrdered && rows.length > 1;
    return (
      <div className="flex h-8 shrink-0 items-center">
        {isMovable && (
          <IconButton
            size="small"
            label={`Move ${name} up`}
            icon={ArrowUp}
            disabled={index === 0}
            onClick={() => move(index, index - 1)}
          />
        )}
        {isMovable && isBoxed && (
          <IconButton
            size="small"
            label={`Move ${name} down`}
            icon={ArrowDown}
            disabled={index === rows.length - 1}
            onClick={() => move(index, index + 1)}
          />
        )}
        <IconButton size="small" label={`Remove ${name}`} icon={X} onClick={() => onChange(rows.toSpliced(index, 1))} />
      </div>
    );
  }

  return (
    <div ref={ref}>
      <fieldset
        ref={list}
        aria-label={control['aria-label']}
        aria-labelledby={control['aria-labelledby']}
        className="grid min-w-0 grid-cols-1 gap-1.5"
      >
        {rows.map((row, index) => {
          const content = children(row, (changed) => onChange(rows.with(index, changed)), index);
          return isBoxed ? (
            <fieldset
              key={index}
              aria-label={`${noun} ${index + 1}`}
              className="min-w-0 rounded-lg border bg-page/60 px-2.5 pb-2.5"
            >
              <div className="-mr-1.5 flex items-center justify-between">
                <span className="text-xs font-medium text-muted first-letter:uppercase">
                  {noun} {index + 1}
                </span>
                {buttons(index)}
              </div>
              <div className="grid grid-cols-1 gap-2.5">{content}</div>
            </fieldset>
          ) : (
            <div key={index} className="flex items-start gap-0.5">
              <div className="grid min-w-0 flex-1 grid-cols-1 gap-1">{content}</div>
              {buttons(index)}
            </div>
          );
        })}
        <div className="flex gap-1.5">
          <Button
            size="small"
            icon={Plus}
            onClick={() => {
              addedAt.current = rows.length;
              onChange([...rows, newRow()]);
            }}
          >
            Add {noun}
          </Button>
          {more}
        </div>
      </fieldset>
    </div>
  );
}
