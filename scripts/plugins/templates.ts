export interface NewPlugin {
  name: string;
  label: string;
  /** The first action's slug. */
  action: string;
  /** The service's address. Unset for a plugin that only computes. */
  url?: string;
}

type FilesByName = Record<string, string>;

const ICON =
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24" fill="none" stroke="#000" stroke-width="2"><rect x="4" y="4" width="16" height="16" rx="4"/></svg>';

/** What people typed goes into code through this alone. The formatter then picks the quotes. */
const quote = (text: string) => JSON.stringify(text);

export const toLabel = (slug: string) => slug.charAt(0).toUpperCase() + slug.slice(1).replaceAll('-', ' ');

/** One word could be a reserved one, such as `delete`, and these few are what the files import. */
function toIdentifier(slug: string): string {
  const isUsable = slug.includes('-') && !['run-action', 'define-action', 'define-plugin'].includes(slug);
  return isUsable ? slug.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase()) : 'action';
}

function index({ name, label, action, url }: NewPlugin): string {
  return `import { definePlugin } from '../_sdk/index.ts';
${url ? "import { connection } from './connection.ts';\n" : ''}import { ${toIdentifier(action)} } from './${action}.ts';

export default definePlugin({
  name: ${quote(name)},
  label: ${quote(label)},
  icon: '${ICON}',${url ? '\n  connections: [connection],' : ''}
  actions: [${toIdentifier(action)}],
});
`;
}

function computing({ action }: NewPlugin): FilesByName {
  const identifier = toIdentifier(action);
  return {
    [`${action}.ts`]: `import { defineAction, field, z } from '../_sdk/index.ts';

export const ${identifier} = defineAction({
  slug: ${quote(action)},
  label: ${quote(toLabel(action))},
  description: 'Counts the words of a text',
  effect: false,
  input: z.object({ text: field.multiline('Text') }),
  output: z.object({ words: z.number() }),
  run: ({ text }) => ({ words: text.match(/\\S+/g)?.length ?? 0 }),
});
`,
    [`${action}.test.ts`]: `import { expect, test } from 'vitest';
import { runAction } from '../_sdk/testing/kit.ts';
import { ${identifier} } from './${action}.ts';

test('it counts words', async () => {
  const { output } = await runAction(${identifier}, { text: 'one two  three' });
  expect(output).toEqual({ words: 3 });
});
`,
  };
}

function calling({ name, label, action }: NewPlugin, url: string): FilesByName {
  const identifier = toIdentifier(action);
  return {
    'connection.ts': `import { bearer, defineConnection, serviceFields, textAt } from '../_sdk/index.ts';

export const connection = defineConnection({
  type: ${quote(name)},
  label: ${quote(label)},
  fields: serviceFields(${quote(url)}, 'API key'),
  authorize: bearer,
  errorMessage: (body) => textAt(body, 'message'),
  test: ({ http }) => http.send({ url: 'me' }),
});
`,
    [`${action}.ts`]: `import { defineAction, field, z } from '../_sdk/index.ts';
import { connection } from './connection.ts';

const message = z.object({ id: z.string() });

export const ${identifier} = defineAction({
  slug: ${quote(action)},
  label: ${quote(toLabel(action))},
  description: 'Sends a text to the service',
  connection,
  input: z.object({ text: field.multiline('Text') }),
  output: message,
  run: ({ text }, { http, idempotencyKey }) =>
    http.json({ url: 'messages', json: { text }, headers: { 'idempotency-key': idempotencyKey } }, message),
});
`,
    [`${action}.test.ts`]: `import { expect, test } from 'vitest';
import { runAction, TEST_KEY } from '../_sdk/testing/kit.ts';
import { ${identifier} } from './${action}.ts';

test('it sends the text with the key', async () => {
  const { output, calls } = await runAction(${identifier}, { text: 'Hello' }, { answer: { id: 'm1' } });
  expect(calls).toMatchObject([
    { method: 'POST', path: '/messages', headers: { authorization: \`Bearer \${TEST_KEY}\` }, body: { text: 'Hello' } },
  ]);
  expect(output).toEqual({ id: 'm1' });
});
`,
  };
}

export function filesOfNewPlugin(plugin: NewPlugin): FilesByName {
  return { 'index.ts': index(plugin), ...(plugin.url ? calling(plugin, plugin.url) : computing(plugin)) };
}

/** The package is handed this instance's SDK, since errors from a copy of its own would not be recognised. */
export function filesOfPackage(packageName: string): FilesByName {
  return {
    'index.ts': `import createPlugin from ${quote(packageName)};
import * as sdk from '../_sdk/index.ts';

export default createPlugin(sdk);
`,
    'package.d.ts': `declare module ${quote(packageName)} {
  export default function createPlugin(sdk: typeof import('../_sdk/index.ts')): import('../_sdk/index.ts').Plugin;
}
`,
  };
}
