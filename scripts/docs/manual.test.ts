import { execFile } from 'node:child_process';
import { existsSync, globSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, expect, test } from 'vitest';
import { paths } from '../environment/paths.ts';
import { startInstance } from '../testing/instance.ts';
import { nodesPage, routesPage } from './reference.ts';

const app = await startInstance();
afterAll(() => app.stop());

const read = (file) => readFileSync(join(paths.root, file), 'utf8');
const pages = ['README.md', ...globSync('docs/*.md', { cwd: paths.root })];
const blocksIn = (file, language) =>
  [...read(file).matchAll(new RegExp(`\`\`\`${language}\\n([\\s\\S]*?)\`\`\``, 'g'))].map(([, block]) => block);

test('the generated pages are current. Run `npm run docs` when they are not', async () => {
  await expect(nodesPage((await app.api('GET', '/actions')).items)).toMatchFileSnapshot(
    join(paths.root, 'docs/nodes.md'),
  );
  await expect(routesPage(await app.api('GET', '/openapi.json'))).toMatchFileSnapshot(
    join(paths.root, 'docs/routes.md'),
  );
});

test('every link leads to a page and a heading, and the README links every page', () => {
  const anchorsOf = (file) =>
    [...read(file).matchAll(/^#+ (.+)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = pages.flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https?:)([\w./-]*)(?:#([\w-]+))?\)/g)].flatMap(([link, path, anchor]) => {
      const target = path ? join(dirname(page), path) : page;
      return existsSync(join(paths.root, target)) && (!anchor || anchorsOf(target).includes(anchor))
        ? []
        : `${page} ${link}`;
    }),
  );
  expect(broken).toEqual([]);
  expect(pages.slice(1).filter((page) => !read('README.md').includes(`(${page})`))).toEqual([]);
});

test.each(
  ['docs/workflows.md', 'docs/data.md'].flatMap((page) => blocksIn(page, 'json').map((block) => JSON.parse(block))),
)('the example $name runs', async (document) => {
  const { id } = await app.api('POST', '/workflows', document);
  expect(await app.api('POST', `/workflows/${id}/runs?wait=60`, { test: true })).toMatchObject({
    status: 'succeeded',
    output: expect.anything(),
  });
});

test('each example of a helper gives what the table says', async () => {
  const rows = [...read('docs/workflows.md').matchAll(/^\| `\w+\(.*` \| `(.+)` \| `(.+)` \|$/gm)];
  const { id } = await app.api('POST', '/workflows', {
    nodes: [{ id: 't', type: 'trigger/manual' }],
    output: rows.map(([, call]) => `{{ ${call} }}`),
  });
  expect(rows).toHaveLength(15);
  expect((await app.api('POST', `/workflows/${id}/runs?wait=60`)).output).toEqual(
    rows.map(([, , result]) => JSON.parse(result)),
  );
});

test("the API page's commands work", async () => {
  const env = { ...process.env, RUNNEL_URL: app.url, RUNNEL_API_KEY: app.key };
  expect(
    (await promisify(execFile)('bash', ['-eo', 'pipefail', '-c', blocksIn('docs/api.md', 'sh')[0]], { env })).stdout,
  ).toContain('"Hello, world"');
});

test('every setting is in the table of settings', () => {
  const sources = globSync('{worker,plugins}/**/*.ts', { cwd: paths.root, exclude: ['**/*.test.ts', '**/testing/**'] });
  const settings = new Set(sources.flatMap((file) => read(file).match(/\bRUNNEL_[A-Z_]*[A-Z]\b/g) ?? []));
  expect([...settings].filter((name) => !read('docs/configuration.md').includes(name))).toEqual([]);
});
