import { html, raw } from 'hono/html';

export type Markup = ReturnType<typeof html>;

const STYLE = `
:root { color-scheme: light dark; --accent: light-dark(#0d6d66, #45cdb9); --line: light-dark(#d9d9d3, #3c413c);
  --surface: light-dark(#fff, #1c1e1c); --muted: light-dark(#61635c, #a3a79f); --bad: light-dark(#b91c1c, #fa8c8c) }
* { box-sizing: border-box }
body { margin: 0; padding: 8vh 1rem; font: 15px/1.5 system-ui, sans-serif; background: light-dark(#f7f7f5, #131413); color: light-dark(#1c1d1a, #ecede9) }
main { max-width: 32rem; margin: auto; padding: 1.5rem; border: 1px solid var(--line); border-radius: 12px; background: var(--surface) }
main, form { display: grid; gap: 1rem; grid-template-columns: minmax(0, 1fr) }
h1, p { margin: 0; overflow-wrap: anywhere }
h1 { font-size: 1.25rem }
p { white-space: pre-wrap }
label { display: grid; gap: .25rem; font-weight: 500 }
input, select, textarea, button { font: inherit; color: inherit; padding: .5rem .75rem; border: 1px solid var(--line); border-radius: 6px; background: var(--surface) }
button { cursor: pointer; font-weight: 500; padding-inline: 1rem }
:focus-visible { outline: 2px solid var(--accent); outline-offset: 1px }
.primary { background: var(--accent); border-color: var(--accent); color: light-dark(#fff, #06211d) }
.row { display: flex; flex-wrap: wrap; gap: .5rem; align-items: center }
.field { display: grid; gap: .25rem; margin: 0; padding: 0; border: 0; min-width: 0 }
legend { padding: 0 0 .25rem; font-weight: 500 }
input, select, textarea { font-weight: 400; min-width: 0; accent-color: var(--accent) }
.tick { display: flex; gap: .5rem; align-items: center; font-weight: 400 }
[aria-invalid] { border-color: var(--bad) }
.muted { color: var(--muted); font-weight: 400 }
.problem { color: var(--bad); font-weight: 400 }`;

/** A small page for people without an account. It has no script, and `html` escapes whatever is put into it. */
export async function pageResponse(title: string, content: Markup, status = 200): Promise<Response> {
  const page = await html`<!doctype html>
<html lang="en">
<head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1"><link rel="icon" href="/icon.svg">
<title>${title}</title><style>${raw(STYLE)}</style></head>
<body><main><h1>${title}</h1>${content}</main></body>
</html>`;
  const headers = {
    'content-type': 'text/html; charset=utf-8',
    'content-security-policy':
      "default-src 'none'; style-src 'unsafe-inline'; img-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
    'x-content-type-options': 'nosniff',
    // The address is the secret.
    'referrer-policy': 'no-referrer',
    'x-robots-tag': 'noindex',
    'cache-control': 'no-store',
  };
  return new Response(page.toString(), { status, headers });
}
