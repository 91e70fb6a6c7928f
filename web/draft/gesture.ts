import { useId, useMemo } from 'react';
import type { Edit } from '../../worker/workflow/edits.ts';
import { useEditor } from './store.ts';

/**
 * Edits for the fields inside the element that gets `boundary`. What is typed between two clicks or moves of the
 * focus undoes as one step.
 */
export function useGesture() {
  const editInGesture = useEditor((state) => state.editInGesture);
  const id = useId();
  return useMemo(() => {
    let count = 0;
    const beginAnother = () => void count++;
    return {
      edit: (...edits: Edit[]) => editInGesture(`${id} ${count}`, ...edits),
      boundary: { 'data-edits-document': true, onFocusCapture: beginAnother, onClickCapture: beginAnother },
    };
  }, [editInGesture, id]);
}
