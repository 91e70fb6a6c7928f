import { isBuiltin } from 'node:module';
import { dirname } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { actions, catalogue } from '../engine/registry/catalogue.ts';
import { node, post, set, workflow } from '../testing/documents.ts';
import { EXPORT_TARGETS } from '../workflow/code-export.ts';
import { parseDocument } from '../workflow/document.ts';
import { limits } from '../workflow/limits.ts';
import { exportProject } from './index.ts';
import { binary, execute, makeWorkspace } from './testing/projects.ts';

const workspace = makeWorkspace();
afterAll(() => workspace.remove());

function exported(document, target = 'node') {
  const types = [...actions.keys()].flatMap((type) => catalogue.get(type).connection?.types ?? []);
  const source = { id: 'w1', document: parseDocument(document), defaultTrigger: 'start' };
  const connections = new Map(types.map((type) => [type, type]));
  const project = exportProject({ target, catalogue, workflow: source, called: [], connections, variables: new Map() });
  const files = new Map(project.files.map(({ path, text }) => [path, text]));
  return { ...project, files, code: files.get(project.main) };
}

const exportable = [...actions.keys()].filter((type) => type !== 'topics/publish');
const nodeOf = (type) => node(type, {}, { connection: catalogue.get(type).connection?.types[0] });

test('an action brings only its own source, and the packages that this imports', () => {
  const { files } = exported(workflow({ sort: nodeOf('data/sort') }, 'start -> sort'));
  expect([...files.keys()].filter((path) => /^plugins\/[a-z]/.test(path))).toEqual([
    'plugins/data/amounts.ts',
    'plugins/data/arrange.ts',
    'plugins/data/items.ts',
    'plugins/data/sort-keys.ts',
  ]);
  expect(files.get('plugins/data/arrange.ts').match(/slug: '\w+'/g)).toEqual(["slug: 'sort'"]);
  expect(files.get('.env.example')).not.toContain('=');

  for (const type of exportable) {
    const { files } = exported(workflow({ step: nodeOf(type) }, 'start -> step'));
    const imported = [...files.values()].flatMap((text) => [
      ...text.matchAll(/(?: from |import\()'([\w@][^']*)'(?:;|\))/g),
    ]);
    const packages = imported.flatMap(([, name]) => (isBuiltin(name) ? [] : /^(@[^/]+\/)?[^/]+/.exec(name)[0]));
    expect(Object.keys(JSON.parse(files.get('package.json')).dependencies), type).toEqual(
      [...new Set(packages)].sort(),
    );
  }
});

test('no action, exported alone, lacks a name that it uses', async () => {
  // Types are checked below, once. Here it is enough to know that every name resolves.
  const folders = exportable.map((type, index) => {
    const { files } = exported(workflow({ step: nodeOf(type) }, 'start -> step'));
    const own = [...files].filter(([path]) => /^plugins\/[a-z]/.test(path));
    return workspace.write(`alone/${index}`, own);
  });
  workspace.write('alone', [['biome.json', '{}']]);
  const { code, stderr } = await execute(
    binary('biome'),
    ['lint', '--only=correctness/noUndeclaredVariables', '--error-on-warnings'],
    { cwd: dirname(folders[0]) },
  );
  expect({ code, stderr }).toEqual({ code: 0, stderr: expect.stringMatching(/^Checked \d{3,} files/) });
});

test.each(Object.keys(EXPORT_TARGETS))('every action type-checks for the %s target', async (target) => {
  const nodes = Object.fromEntries(exportable.map((type, index) => [`n${index}`, nodeOf(type)]));
  const { files } = exported(workflow(nodes, ['start', ...Object.keys(nodes)].join('->')), target);
  expect(await workspace.typeErrors([workspace.write(`all-${target}`, files)])).toBe('');
});

test('structure becomes statements, and only values that are read get a variable', () => {
  const { code, nodes } = exported(
    workflow(
      {
        user: post('https://shop.test/user'),
        orders: post('https://shop.test/orders'),
        each: node('flow/loop', { items: '{{ steps.orders.body }}' }),
        large: node('flow/condition', { if: '{{ loop.item.total > 100 }}' }),
        notify: post('https://shop.test/notify', {}, { label: 'Tell sales' }),
      },
      'start -> user -> each, start -> orders -> each, each.each -> large, large.true -> notify',
      { output: '{{ steps.orders.status }}' },
    ),
  );
  expect(code.match(/\b(?:const|let) [^=]+?(?= =| of)/g)).toEqual(['const [, orders]', 'const pass']);
  expect(code).toMatch(
    /await Promise\.all\([\s\S]+ {2}for \(.+\n {4}if \(pass\.item\.total > 100\) \{\n {6}await pass\.step\('notify', tellSales,/,
  );
  expect(nodes.map(({ id }) => id)).toEqual(['start', 'user', 'orders', 'each', 'large', 'notify']);
});

const ids = Array.from({ length: limits.nodes - 1 }, (_, index) => `n${index}`);
const before = (index, back) => ids[index - back] ?? 'start';
const LARGE_GRAPHS = {
  chain: (id, index) => [set(`{{ steps.${before(index, 1)} }}`), `${before(index, 1)} -> ${id}`],
  fan: (id) => [set(1), `start -> ${id}`],
  conditions: (id, index) => [
    node('flow/condition', { if: '{{ trigger.go }}' }),
    index === 0 ? `start -> ${id}` : `${before(index, 1)}.true -> ${id}`,
  ],
  comb: (id, index) => [set(1), `${before(index, index % 2 === 0 ? 2 : 1)} -> ${id}`],
  mesh: (id, index) => [
    set(1, { onError: 'branch' }),
    [2, 3, 5, 8, 13, 21, 34, 55, 89].map((back) => `${before(index, back)} -> ${id}`).join(),
  ],
};

test('graphs of 1,000 nodes give code of a size in proportion, which compiles and runs', async () => {
  const folders = [];
  for (const [name, describe] of Object.entries(LARGE_GRAPHS)) {
    const parts = ids.map(describe);
    const nodes = Object.fromEntries(parts.map(([fields], index) => [ids[index], fields]));
    const chains = parts.map(([, chain]) => chain).join();
    const { files, code } = exported(workflow(nodes, chains, { output: `{{ steps.${ids.at(-1)} }}` }));
    expect(code.length, name).toBeLessThan(limits.nodes * 1000);
    folders.push(workspace.write(`large/${name}`, files));
    const { stdout, stderr } = await execute(process.execPath, ['main.ts', '{"go":true}'], { cwd: folders.at(-1) });
    expect(stderr).toBe('');
    expect(JSON.parse(stdout)).toEqual({ chain: { go: true }, conditions: { result: true } }[name] ?? 1);
  }
  expect(await workspace.typeErrors(folders)).toBe('');
});
