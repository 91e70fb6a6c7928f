import { createContext, type ReactNode, useState } from 'react';
import { useDataPaneWidth } from '../../draft/panel-preferences.ts';
import { useEditor } from '../../draft/store.ts';

/** The element between the canvas and the side panel that a step's data is drawn into. Null where there is no room. */
export const DataPaneContext = createContext<HTMLElement | null>(null);

/**
 * The pane for the selected step's data, and how much of the canvas it covers.
 * It lies over the canvas, so that selecting a step moves nothing under the pointer.
 */
export function useDataPane(): { pane: ReactNode; element: HTMLElement | null; covered: number } {
  const [element, setElement] = useState<HTMLElement | null>(null);
  const width = useDataPaneWidth();
  const isWanted = useEditor(
    ({ selectedId, tab, isPanelOpen, isReadOnly }) =>
      selectedId !== undefined && tab === 'edit' && isPanelOpen && !isReadOnly,
  );
  const pane = width > 0 && (
    <aside
      ref={setElement}
      aria-label="Data of the step"
      hidden={!isWanted}
      style={{ width }}
      className="absolute inset-y-0 right-0 z-10 flex flex-col border-l bg-surface"
    />
  );
  return { pane, element, covered: isWanted ? width : 0 };
}
