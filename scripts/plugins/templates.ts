export interface NewPlugin {
  name: string;
  label: string;
  /** The first action's slug. */
  action: string;
  /** The service's address. Unset for a plugin that only computes. */
  url?: string;
}

type FilesByName = Record<string, string>;

/** A checkout imports the SDK by its path and tests with Vitest. A project has the package, and Node's own runner. */
const DIALECTS = {
  checkout: {
    sdk: '../_sdk/index.ts',
    kit: '../_sdk/testing/kit.ts',
    runner: "import { expect, test } from 'vitest';",
    isEqual: (actual: string, expected: string) => `expect(${actual}).toEqual(${expected});`,
    matches: (actual: string, expected: string) => `expect(${actual}).toMatchObject(${expected});`,
  },
  project: {
    sdk: 'runnel/plugin',
    kit: 'runnel/testing',
    runner: "import assert from 'node:assert/strict';\nimport { test } from 'node:test';",
    isEqual: (actual: string, expected: string) => `assert.deepEqual(${actual}, ${expected});`,
    matches: (actual: string, expected: string) => `assert.partialDeepStrictEqual(${actual}, ${expected});`,
  },
};

export type Dialect = keyof typeof DIALECTS;
type Words = (typeof DIALECTS)[Dialect];

const ICON =
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24" fill="none" stroke="#000" stroke-width="2"><rect x="4" y="4" width="16" height="16" rx="4"/></svg>';

/** What people typed goes into code through this alone. Code export looks for a slug in single quotes. */
const quote = (text: string) => (/^[\w ./:@-]*$/.test(text) ? `'${text}'` : JSON.stringify(text));

export const toLabel = (slug: string) => slug.charAt(0).toUpperCase() + slug.slice(1).replaceAll('-', ' ');

/** One word could be a reserved one, such as `delete`, and these few are what the files import. */
function toIdentifier(slug: string): string {
  const isUsable = slug.includes('-') && !['run-action', 'define-action', 'define-plugin'].includes(slug);
  return isUsable ? slug.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase()) : 'action';
}

function index({ name, label, action, url }: NewPlugin, { sdk }: Words): string {
  return `import { definePlugin } from '${sdk}';
${url ? "import { connection } from './connection.ts';\n" : ''}import { ${toIdentifier(action)} } from './${action}.ts';

export default definePlugin({
  name: ${quote(name)},
  label: ${quote(label)},
  icon: '${ICON}',${url ? '\n  connections: [connection],' : ''}
  actions: [${toIdentifier(action)}],
});
`;
}

function computing({ action }: NewPlugin, { sdk, kit, runner, isEqual }: Words): FilesByName {
  const identifier = toIdentifier(action);
  return {
    [`${action}.ts`]: `import { defineAction, field, z } from '${sdk}';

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
    [`${action}.test.ts`]: `${runner}
import { runAction } from '${kit}';
import { ${identifier} } from './${action}.ts';

test('it counts words', async () => {
  const { output } = await runAction(${identifier}, { text: 'one two  three' });
  ${isEqual('output', '{ words: 3 }')}
});
`,
  };
}

function calling({ name, label, action }: NewPlugin, url: string, words: Words): FilesByName {
  const { sdk, kit, runner, isEqual, matches } = words;
  const call = `{ method: 'POST', path: '/messages', headers: { authorization: \`Bearer \${TEST_KEY}\` }, body: { text: 'Hello' } }`;
  const identifier = toIdentifier(action);
  return {
    'connection.ts': `import { bearer, defineConnection, serviceFields, textAt } from '${sdk}';

export const connection = defineConnection({
  type: ${quote(name)},
  label: ${quote(label)},
  fields: serviceFields(${quote(url)}, 'API key'),
  authorize: bearer,
  errorMessage: (body) => textAt(body, 'message'),
  test: ({ http }) => http.send({ url: 'me' }),
});
`,
    [`${action}.ts`]: `import { defineAction, field, z } from '${sdk}';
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
    [`${action}.test.ts`]: `${runner}
import { runAction, TEST_KEY } from '${kit}';
import { ${identifier} } from './${action}.ts';

test('it sends the text with the key', async () => {
  const { output, calls } = await runAction(${identifier}, { text: 'Hello' }, { answer: { id: 'm1' } });
  ${matches('calls', `[\n    ${call},\n  ]`)}
  ${isEqual('output', "{ id: 'm1' }")}
});
`,
  };
}

export function filesOfNewPlugin(plugin: NewPlugin, dialect: Dialect): FilesByName {
  const words = DIALECTS[dialect];
  const parts = plugin.url ? calling(plugin, plugin.url, words) : computing(plugin, words);
  return { 'index.ts': index(plugin, words), ...parts };
}

/** The package gets this instance's SDK, since errors from a copy of its own would not be recognised. */
export function filesOfPackage(packageName: string, dialect: Dialect, takesSdk: boolean): FilesByName {
  const { sdk } = DIALECTS[dialect];
  if (!takesSdk) return { 'index.ts': `export { default } from ${quote(packageName)};\n` };
  return {
    'index.ts': `import createPlugin from ${quote(packageName)};
import * as sdk from '${sdk}';

export default createPlugin(sdk);
`,
    'package.d.ts': `declare module ${quote(packageName)} {
  export default function createPlugin(sdk: typeof import('${sdk}')): import('${sdk}').Plugin;
}
`,
  };
}
