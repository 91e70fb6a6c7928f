// Runs before the first paint, so that no page flashes in the wrong theme. shell/theme.ts takes over from here.
{
  let choice;
  try {
    choice = JSON.parse(localStorage.getItem('runnel:theme'));
  } catch {}
  const isDark = choice === 'dark' || (choice !== 'light' && matchMedia('(prefers-color-scheme: dark)').matches);
  document.documentElement.classList.toggle('dark', isDark);
}
