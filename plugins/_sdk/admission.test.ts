import { expect, test } from 'vitest';
import { plugins } from '../index.ts';
import { admitPlugins } from './admission.ts';
import { z } from './index.ts';

const action = { slug: 'go', label: 'Go', description: 'Goes', input: z.object({}), output: z.null(), run: () => null };
const connection = (type) => ({ type, label: 'Key', fields: z.object({}) });
const plugin = (name, parts) => ({ name, label: 'Demo', ...parts });

test('every folder of this checkout is admitted', () => {
  const folders = Object.keys(import.meta.glob(['../*/index.ts', '!../_*/**', '!./**'])).map(
    (path) => path.split('/')[1],
  );
  expect(plugins.map(({ name }) => name)).toEqual(folders);
});

test.each([
  [undefined, 'index.ts must end with "export default definePlugin({ … })"'],
  [plugin('other'), 'name is "other", and must be its folder\'s name, "demo"'],
  [plugin('demo', { action: [] }), '"action" is no part of a plugin'],
  [plugin('demo', { icon: '<svg/>' }), 'icon must be an SVG document, with its xmlns'],
  [plugin('demo', { actions: [action, undefined] }), 'actions[1] must be an object'],
  [plugin('demo', { actions: [{ ...action, slug: 'Go On' }] }), 'actions[0].slug must be lower-case letters'],
  [plugin('demo', { actions: [{ ...action, input: {} }] }), 'actions[0].input must be a zod schema'],
  [plugin('demo', { actions: [action, action] }), 'actions[1] has the same slug as actions[0]: "go"'],
  [plugin('demo', { actions: [{ ...action, connection: connection('key') }] }), '"key", which is not in connections'],
  [plugin('demo', { routes: [{ method: 'get', path: '/a', handle() {} }] }), 'routes[0].access is missing'],
  [
    plugin('demo', { routes: [{ method: 'get', path: '/../a', access: 'read', handle() {} }] }),
    'routes[0].path must be',
  ],
  [plugin('demo', { codec: { isOn() {}, encode() {} } }), 'codec.decode is missing'],
])('a broken plugin is refused whole, and takes no other with it: %#', (broken, reason) => {
  const admitted = admitPlugins({ demo: broken, sound: plugin('sound', { actions: [action] }) });
  expect(admitted.plugins.map(({ name }) => name)).toEqual(['sound']);
  expect(admitted.refused.get('demo')).toEqual([expect.stringContaining(reason)]);
});

test('a built-in family cannot be a plugin', () => {
  expect(admitPlugins({ flow: plugin('flow') }).refused.get('flow')).toEqual([
    'the name "flow" belongs to built-in nodes',
  ]);
});

test('a connection type that two plugins define goes to its namesake, or to neither', () => {
  const claiming = (type, ...names) =>
    admitPlugins(Object.fromEntries(names.map((name) => [name, plugin(name, { connections: [connection(type)] })])));
  expect([...claiming('slack', 'a', 'slack').refused]).toEqual([
    ['a', ['the connection type "slack" is also defined by the plugin "slack"']],
  ]);
  expect(claiming('key', 'a', 'b').plugins).toEqual([]);
});
