import { Ellipsis, type LucideIcon } from 'lucide-react';
import { lazy, Suspense, useState } from 'react';
import { Button, type ButtonProps } from './button.tsx';

export interface MenuItem {
  label: string;
  icon?: LucideIcon;
  /** Shown faintly after the label. */
  detail?: string;
  /** Its shortcut, such as `Mod+D`. Only shown. */
  keys?: string;
  tone?: 'danger';
  /** Set on every item of a choice. */
  checked?: boolean;
  disabled?: boolean;
  onSelect(): void;
}

export type MenuEntry = MenuItem | { heading: string } | 'separator' | false | undefined;

export interface MenuAtProps {
  label: string;
  items: MenuEntry[];
  /** The point or box of the window that it opens from. */
  anchor: { x: number; y: number; width?: number; height?: number };
  align?: 'start' | 'end';
  onClose(): void;
}

// Placing a popup takes more script than a page's first load can spare.
const loadPopup = () => import('./menu-popup.tsx');
const Popup = lazy(async () => ({ default: (await loadPopup()).MenuPopup }));

/** A menu at a place, open for as long as it is rendered. */
export const MenuAt = (props: MenuAtProps) => (
  <Suspense>
    <Popup {...props} />
  </Suspense>
);

interface MenuProps extends ButtonProps {
  label: string;
  /** A function is called when the menu opens. */
  items: MenuEntry[] | (() => MenuEntry[]);
  align?: 'start' | 'end';
}

/** A button that opens a menu. Without children it shows only its icon. */
export function Menu({ label, items, align = 'end', children, ...button }: MenuProps) {
  const [anchor, setAnchor] = useState<DOMRect>();
  return (
    <>
      <Button
        tone="quiet"
        icon={children ? undefined : Ellipsis}
        aria-label={label}
        title={children ? undefined : label}
        aria-haspopup="menu"
        aria-expanded={anchor !== undefined}
        onPointerEnter={loadPopup}
        onClick={({ currentTarget }) => setAnchor(currentTarget.getBoundingClientRect())}
        {...button}
      >
        {children}
      </Button>
      {anchor && (
        <MenuAt
          label={label}
          items={typeof items === 'function' ? items() : items}
          anchor={anchor}
          align={align}
          onClose={() => setAnchor(undefined)}
        />
      )}
    </>
  );
}
