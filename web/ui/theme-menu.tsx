import { Monitor, Moon, Sun } from 'lucide-react';
import { Menu } from './menu.tsx';
import { chooseTheme, useTheme } from './theme.ts';

const THEMES = [
  { theme: 'light', label: 'Light', icon: Sun },
  { theme: 'dark', label: 'Dark', icon: Moon },
  { theme: 'system', label: 'System', icon: Monitor },
] as const;

export function ThemeMenu() {
  const chosen = useTheme();
  const items = THEMES.map(({ theme, ...item }) => ({
    ...item,
    checked: theme === chosen,
    onSelect: () => chooseTheme(theme),
  }));
  return <Menu label="Theme" icon={items.find(({ checked }) => checked)?.icon ?? Monitor} items={items} />;
}
