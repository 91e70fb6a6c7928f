import clsx from 'clsx';
import { ChevronDown, ChevronUp, PanelRightClose } from 'lucide-react';
import type { CSSProperties, KeyboardEvent } from 'react';
import { useShallow } from 'zustand/react/shallow';
import { focusOnCanvas } from '../../canvas/focus.ts';
import { isInOverlay, runCommand } from '../../draft/commands.ts';
import { panelWidthPreference } from '../../draft/panel-preferences.ts';
import { useEditor, useEditorStore } from '../../draft/store.ts';
import { IconButton } from '../../ui/button.tsx';
import { Tab, TabList, TabPanel, Tabs } from '../../ui/tabs.tsx';
import { PanelResizer } from './panel-resizer.tsx';
import { PANEL_TABS } from './panel-tabs.tsx';

/** Beside the canvas, or on a phone a drawer under it whose tabs stay in sight. */
export function SidePanel() {
  const store = useEditorStore();
  const tab = useEditor((state) => state.tab);
  const isOpen = useEditor((state) => state.isPanelOpen);
  const offered = useEditor(
    useShallow(({ document }) =>
      PANEL_TABS.filter(
        ({ id, needsType }) => !needsType || id === tab || document.nodes.some(({ type }) => type === needsType),
      ),
    ),
  );
  const width = panelWidthPreference.useValue();
  const toggle = () => runCommand(store, 'toggle-panel');

  function returnToCanvas(event: KeyboardEvent) {
    const { selectedId } = store.getState();
    if (event.key !== 'Escape' || event.defaultPrevented || isInOverlay(event.nativeEvent) || !selectedId) return;
    event.preventDefault();
    focusOnCanvas(selectedId);
  }

  return (
    <Tabs
      value={tab}
      onValueChange={(chosen) => store.setState({ tab: chosen })}
      onKeyDown={returnToCanvas}
      style={{ '--width': `${width}%` } as CSSProperties}
      className={clsx(
        'relative flex shrink-0 flex-col bg-surface max-md:border-t md:w-(--width) md:min-w-72 md:border-l',
        isOpen ? 'max-md:h-[62%]' : 'md:hidden',
      )}
    >
      <PanelResizer />
      <div className="flex items-center border-b pr-1.5">
        <TabList
          aria-label="Side panel"
          className="min-w-0 flex-1 border-b-0"
          onClick={() => store.setState({ isPanelOpen: true })}
        >
          {offered.map(({ id, label }) => (
            <Tab key={id} value={id}>
              {label}
            </Tab>
          ))}
        </TabList>
        <IconButton label="Hide the side panel" icon={PanelRightClose} className="max-md:hidden" onClick={toggle} />
        <IconButton
          label={isOpen ? 'Close the drawer' : 'Open the drawer'}
          icon={isOpen ? ChevronDown : ChevronUp}
          className="md:hidden"
          onClick={toggle}
        />
      </div>
      {PANEL_TABS.map(({ id, Content }) => (
        <TabPanel key={id} value={id} className="relative flex-1 overflow-y-auto">
          {isOpen && <Content />}
        </TabPanel>
      ))}
    </Tabs>
  );
}
