const isApple = /Mac|iPhone|iPad/.test(navigator.userAgent);

const SYMBOLS: Record<string, string> = isApple
  ? { Mod: '⌘', Shift: '⇧', Enter: '↩', Delete: '⌫', Escape: 'Esc' }
  : { Mod: 'Ctrl', Delete: 'Del', Escape: 'Esc' };

/** `Mod+Shift+Z` as this keyboard has it. `Mod` is Command or Control. */
export const formatKeys = (keys: string) =>
  keys
    .split('+')
    .map((key) => SYMBOLS[key] ?? key)
    .join(isApple ? '' : '+');

export function matchesKeys(event: KeyboardEvent, keys: string): boolean {
  const parts = keys.split('+');
  const key = parts.at(-1) ?? '';
  // Which symbols need Shift depends on the keyboard's layout.
  const isSymbol = /^\W$/.test(key);
  return (
    event.key?.toLowerCase() === key.toLowerCase() &&
    (event.metaKey || event.ctrlKey) === parts.includes('Mod') &&
    (isSymbol || event.shiftKey === parts.includes('Shift')) &&
    !event.altKey
  );
}

export const Keys = ({ keys }: { keys: string }) => (
  <kbd aria-hidden className="ml-auto shrink-0 pl-4 font-sans text-xs text-muted pointer-coarse:hidden">
    {formatKeys(keys)}
  </kbd>
);
