export function followSystemTheme(): void {
  const prefersDark = matchMedia('(prefers-color-scheme: dark)');
  const apply = () => document.documentElement.classList.toggle('dark', prefersDark.matches);
  prefersDark.addEventListener('change', apply);
  apply();
}
