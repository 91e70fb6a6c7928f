import { type ReactNode, useEffect, useRef } from 'react';
import type { useGesture } from '../draft/gesture.ts';
import { useEditor, useEditorStore } from '../draft/store.ts';

const CONTROLS = 'input, textarea, select, [contenteditable=true], [role=switch]';
/** A field may be in a section that has yet to open or load. */
const PATIENCE_MS = 1500;

/** Whether `field` is `path` or lies inside it. */
export const isWithin = (field: string | undefined, path: string) =>
  field === path || ['.', '['].some((next) => field?.startsWith(path + next));

function controlOf(column: HTMLElement, wanted: string): HTMLElement | null | undefined {
  const fields = [...column.querySelectorAll<HTMLElement>('[data-field]')];
  const field = wanted
    ? fields.findLast(({ dataset }) => isWithin(wanted, dataset.field ?? ''))
    : (fields.find(({ dataset }) => dataset.field !== 'label' && dataset.field !== 'connection') ?? fields[0]);
  return field?.querySelector<HTMLElement>(CONTROLS) ?? field?.querySelector('button');
}

/** Focuses the field that `goTo` asked for. */
function useWantedField() {
  const store = useEditorStore();
  const wanted = useEditor((state) => state.wantedField);
  const column = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (wanted === undefined) return;
    const deadline = Date.now() + PATIENCE_MS;
    let frame = requestAnimationFrame(function look() {
      const control = column.current && controlOf(column.current, wanted);
      if (!control && Date.now() < deadline) {
        frame = requestAnimationFrame(look);
        return;
      }
      control?.focus();
      if (wanted === 'label' && control instanceof HTMLInputElement) control.select();
      store.setState({ wantedField: undefined });
    });
    return () => cancelAnimationFrame(frame);
  }, [store, wanted]);
  return column;
}

interface FormColumnProps {
  boundary?: ReturnType<typeof useGesture>['boundary'];
  children: ReactNode;
}

/** The column that every inspector is. */
export function FormColumn({ boundary, children }: FormColumnProps) {
  return (
    <div ref={useWantedField()} {...boundary} className="grid grid-cols-1 gap-4 p-4 pb-10">
      {children}
    </div>
  );
}
