import { type MouseEvent as ReactMouseEvent, useMemo, useRef, useState } from 'react';
import type { Position } from '../../worker/workflow/document.ts';
import { menuOf } from '../draft/commands.ts';
import { useEditorStore } from '../draft/store.ts';
import { MenuAt } from '../ui/menu.tsx';
import { MENUS } from './canvas-commands.ts';
import type { View } from './view.ts';

export function useContextMenu(view: View) {
  const store = useEditorStore();
  const [opened, setOpened] = useState<{ anchor: Position; kind: keyof typeof MENUS }>();
  const point = useRef<Position>(undefined);

  const stable = useMemo(() => {
    function open(event: MouseEvent | ReactMouseEvent, element?: { id: string }) {
      event.preventDefault();
      const { selection, select } = store.getState();
      if (element && !selection.has(element.id)) select([element.id]);
      const anchor = { x: event.clientX, y: event.clientY };
      point.current = view.pointAt(anchor);
      setOpened({ anchor, kind: element ? 'selection' : 'canvas' });
    }
    const handlers = { onPaneContextMenu: open, onNodeContextMenu: open, onEdgeContextMenu: open };
    return { handlers, menuPoint: () => point.current };
  }, [store, view]);

  function close() {
    point.current = undefined;
    setOpened(undefined);
  }

  const menu = opened && (
    <MenuAt
      key={JSON.stringify(opened)}
      label="Actions"
      anchor={opened.anchor}
      items={menuOf(store, MENUS[opened.kind])}
      onClose={close}
    />
  );
  return { ...stable, menu };
}
