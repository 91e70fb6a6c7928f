import clsx from 'clsx';
import { Check } from 'lucide-react';
import { DropdownMenu } from 'radix-ui';
import { useState } from 'react';
import { createPortal } from 'react-dom';
import { Keys } from './keys.tsx';
import type { MenuAtProps, MenuEntry } from './menu.tsx';

function Entry({ entry, beforeSelect }: { entry: MenuEntry; beforeSelect(): void }) {
  if (!entry) return null;
  if (entry === 'separator') return <DropdownMenu.Separator className="-mx-1 my-1 border-t first:hidden last:hidden" />;
  if ('heading' in entry) {
    return <DropdownMenu.Label className="truncate px-2 py-1 text-xs text-muted">{entry.heading}</DropdownMenu.Label>;
  }
  const { label, detail, icon: Icon, keys, tone, checked, disabled, onSelect } = entry;
  return (
    <DropdownMenu.Item
      {...(checked !== undefined && { role: 'menuitemradio', 'aria-checked': checked })}
      disabled={disabled}
      onSelect={() => {
        beforeSelect();
        onSelect();
      }}
      className={clsx(
        'flex h-8 cursor-pointer items-center gap-2 rounded-md px-2 outline-none data-disabled:opacity-45 data-highlighted:bg-subtle pointer-coarse:h-10',
        tone === 'danger' && 'text-bad',
      )}
    >
      {Icon && <Icon aria-hidden className={clsx('size-4 shrink-0', !tone && 'text-muted')} />}
      <span className="flex-1 truncate">{label}</span>
      {detail && <span className="max-w-32 truncate font-mono text-xs text-muted">{detail}</span>}
      {keys && <Keys keys={keys} />}
      {checked && <Check aria-hidden className="size-4 shrink-0 text-accent" />}
    </DropdownMenu.Item>
  );
}

export function MenuPopup({ label, items, anchor, align = 'start', onClose }: MenuAtProps) {
  const [opener] = useState(() => document.activeElement);
  const focusOpener = () => opener instanceof HTMLElement && opener.focus({ preventScroll: true });
  const box = { left: anchor.x, top: anchor.y, width: anchor.width ?? 0, height: anchor.height ?? 0 };
  return (
    <DropdownMenu.Root open modal={false} onOpenChange={(isOpen) => isOpen || onClose()}>
      {createPortal(
        <DropdownMenu.Trigger asChild>
          <span aria-hidden className="pointer-events-auto fixed z-50" style={box} />
        </DropdownMenu.Trigger>,
        document.body,
      )}
      <DropdownMenu.Portal>
        <DropdownMenu.Content
          aria-label={label}
          aria-labelledby={undefined}
          align={align}
          sideOffset={4}
          collisionPadding={8}
          onEscapeKeyDown={focusOpener}
          onCloseAutoFocus={(event) => event.preventDefault()}
          className="floating z-50 max-h-(--radix-dropdown-menu-content-available-height) max-w-80 min-w-48 animate-appear overflow-y-auto p-1 outline-none"
        >
          {items.map((entry, index) => (
            <Entry key={index} entry={entry} beforeSelect={focusOpener} />
          ))}
        </DropdownMenu.Content>
      </DropdownMenu.Portal>
    </DropdownMenu.Root>
  );
}
