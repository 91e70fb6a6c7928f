import { preference } from './preferences.ts';

export type Theme = 'light' | 'dark' | 'system';

/** public/early.js reads the same key. */
const themePreference = preference<Theme>('theme', 'system');
const prefersDark = matchMedia('(prefers-color-scheme: dark)');

function applyTheme(): void {
  const choice = themePreference.get();
  document.documentElement.classList.toggle('dark', choice === 'dark' || (choice !== 'light' && prefersDark.matches));
}

export const useTheme = themePreference.useValue;

export function chooseTheme(theme: Theme): void {
  themePreference.set(theme);
  applyTheme();
}

export function followSystemTheme(): void {
  prefersDark.addEventListener('change', applyTheme);
  applyTheme();
}
