// What has to happen before the first paint, and before any module runs.
{
  // No page may flash in the wrong theme. shell/theme.ts takes over from here.
  let choice;
  try {
    choice = JSON.parse(localStorage.getItem('runnel:theme'));
  } catch {}
  const isDark = choice === 'dark' || (choice !== 'light' && matchMedia('(prefers-color-scheme: dark)').matches);
  document.documentElement.classList.toggle('dark', isDark);

  // zod probes for `eval` when its first schema is made, which the content security policy reports.
  globalThis.__zod_globalConfig = { jitless: true };

  // The router would ask for the editor's scripts only after it has loaded and run itself.
  const files = location.pathname.startsWith('/workflows/') ? document.currentScript.dataset.editor : undefined;
  for (const file of files?.split(' ') ?? [])
    document.head.append(Object.assign(document.createElement('link'), { rel: 'modulepreload', href: `/${file}` }));
}
