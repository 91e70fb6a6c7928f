import { useEffect } from 'react';
import type { Position } from '../../worker/workflow/document.ts';
import { isInField, isInOverlay } from '../draft/commands.ts';
import { useEditorStore } from '../draft/store.ts';
import { pasteText, removeSelection, selectionAsText } from './selection.ts';

/** Copy, cut and paste through the browser's own events, which need no permission and work between tabs. */
export function useClipboard(pastePoint: () => Position): void {
  const store = useEditorStore();
  useEffect(() => {
    const isForCanvas = (event: Event) => !event.defaultPrevented && !isInField(event) && !isInOverlay(event);

    function copy(event: ClipboardEvent) {
      const text = isForCanvas(event) && !getSelection()?.toString() && selectionAsText(store);
      if (!text) return;
      event.preventDefault();
      event.clipboardData?.setData('text/plain', text);
      if (event.type === 'cut') removeSelection(store);
    }

    function paste(event: ClipboardEvent) {
      const text = isForCanvas(event) && event.clipboardData?.getData('text/plain');
      if (!text) return;
      event.preventDefault();
      void pasteText(store, text, pastePoint());
    }

    const listening = new AbortController();
    addEventListener('copy', copy, { signal: listening.signal });
    addEventListener('cut', copy, { signal: listening.signal });
    addEventListener('paste', paste, { signal: listening.signal });
    return () => listening.abort();
  }, [store, pastePoint]);
}
