import clsx from 'clsx';
import { createContext, type ReactNode, use } from 'react';
import { formatPath } from '../../worker/workflow/json.ts';

/** A number is a position in a list, and text is the name of a field. */
export type DataPath = readonly (string | number)[];

/** A part of the run's data that the user chose. */
export interface Picked {
  path: DataPath;
  value: unknown;
}

export interface Picker {
  pick(picked: Picked): void;
  /** Called with what the pointer or the focus is on, and with undefined when it leaves. */
  point(picked: Picked | undefined): void;
  /** Called with what is being dragged, and with undefined when the drag ends. */
  drag(picked: Picked | undefined): void;
}

/** With a picker around them, trees and tables offer their values to be clicked and dragged. */
export const PickerContext = createContext<Picker | undefined>(undefined);

export const useIsPickable = () => use(PickerContext) !== undefined;

export function Pickable({ className, children, ...picked }: Picked & { className?: string; children: ReactNode }) {
  const picker = use(PickerContext);
  const written = formatPath(picked.path);
  return (
    <button
      type="button"
      draggable
      title={written}
      onClick={() => picker?.pick(picked)}
      onPointerEnter={() => picker?.point(picked)}
      onPointerLeave={() => picker?.point(undefined)}
      onFocus={() => picker?.point(picked)}
      onBlur={() => picker?.point(undefined)}
      onDragStart={({ dataTransfer }) => {
        dataTransfer.setData('text/plain', `{{ ${written} }}`);
        picker?.drag(picked);
      }}
      onDragEnd={() => picker?.drag(undefined)}
      className={clsx(
        'min-w-0 cursor-pointer truncate rounded px-1 text-left -outline-offset-2 hover:bg-accent/12',
        className,
      )}
    >
      {children}
    </button>
  );
}
