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

  // The app would ask for these one after the other, and only once it has loaded. api/client.ts takes the answers.
  const workflow = /^\/workflows\/[0-9a-z]+$/.exec(location.pathname)?.[0];
  const paths = workflow ? ['/session', '/actions?limit=200', workflow] : ['/session'];
  globalThis.earlyAnswers = new Map(paths.map((path) => [path, fetch(`/api${path}`).catch(() => undefined)]));
  for (const file of (workflow && document.currentScript.dataset.editor?.split(' ')) || [])
    document.head.append(Object.assign(document.createElement('link'), { rel: 'modulepreload', href: `/${file}` }));
}
