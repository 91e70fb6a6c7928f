import { connectionTypesOf } from './action.ts';
import type { Plugin } from './plugin.ts';

// Which folders count as plugins. The Worker and `npm run discover-plugins` both decide it here.
// It runs at every cold start, so it builds no schema.

const NAME = /^[a-z][a-z0-9]*(-[a-z0-9]+)*$/;
const NAME_RULE = 'lower-case letters, digits and hyphens, starting with a letter';
/** The families of the built-in nodes. */
const RESERVED = ['flow', 'trigger'];

type Fields = Record<string, unknown>;
type Rule = [accepts: (value: unknown) => boolean, wanted: string];

const isFields = (value: unknown): value is Fields =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
const matching = (pattern: RegExp, wanted: string): Rule => [
  (value) => typeof value === 'string' && pattern.test(value),
  wanted,
];
const oneOf = (...values: string[]): Rule => [
  (value) => values.includes(value as string),
  `one of ${values.join(', ')}`,
];
const optional = ([accepts, wanted]: Rule): Rule => [(value) => value === undefined || accepts(value), wanted];

const name = matching(NAME, NAME_RULE);
const text = matching(/\S/, 'text');
const callable: Rule = [(value) => typeof value === 'function', 'a function'];
const object: Rule = [isFields, 'an object'];
const list: Rule = [Array.isArray, 'a list'];
const keywords = optional([(value) => Array.isArray(value) && value.every(text[0]), 'a list of texts']);
const schema: Rule = [(value) => isFields(value) && '_zod' in value, 'a zod schema'];
const objectSchema: Rule = [(value) => isFields(value) && '_zod' in value && 'shape' in value, 'a z.object'];

/** For each list that a plugin may have: the rules of an item, and the fields that tell items apart. */
const LISTS: Record<string, { rules: Record<string, Rule>; identity: string[] }> = {
  actions: {
    rules: { slug: name, label: text, description: text, keywords, input: schema, output: schema, run: callable },
    identity: ['slug'],
  },
  triggers: {
    rules: {
      slug: name,
      label: text,
      description: text,
      keywords,
      input: objectSchema,
      output: schema,
      poll: optional(callable),
      webhook: optional(object),
    },
    identity: ['slug'],
  },
  connections: { rules: { type: name, label: text, fields: schema }, identity: ['type'] },
  webhookSchemes: { rules: { name, label: text, verify: callable }, identity: ['name'] },
  starters: { rules: { slug: name, name: text, description: text, document: object }, identity: ['slug'] },
  routes: {
    rules: {
      method: oneOf('get', 'post', 'put', 'patch', 'delete'),
      path: matching(/^(\/([\w-][\w.-]*|\{\w+\}))+$/, 'a path such as /orders/{id}'),
      access: oneOf('public', 'trigger', 'read', 'write', 'manage'),
      handle: callable,
    },
    identity: ['method', 'path'],
  },
};

const PLUGIN_RULES: Record<string, Rule> = {
  name,
  label: text,
  keywords,
  icon: optional(matching(/<svg[^>]*\sxmlns=/, 'an SVG document, with its xmlns')),
  ...Object.fromEntries(Object.keys(LISTS).map((key) => [key, optional(list)])),
  interceptors: optional([(value) => Array.isArray(value) && value.every(callable[0]), 'a list of functions']),
  codec: optional(object),
};

function problemsIn(value: unknown, rules: Record<string, Rule>, path: string): string[] {
  if (!isFields(value)) return [`${path.slice(0, -1)} must be an object`];
  return Object.entries(rules).flatMap(([key, [accepts, wanted]]) => {
    const given = value[key];
    if (accepts(given)) return [];
    if (given === undefined) return `${path}${key} is missing. It must be ${wanted}`;
    return `${path}${key} must be ${wanted}${typeof given === 'string' ? `, not ${JSON.stringify(given.slice(0, 40))}` : ''}`;
  });
}

function problemsInList(key: string, items: unknown): string[] {
  const { rules = {}, identity = [] } = LISTS[key] ?? {};
  if (!Array.isArray(items)) return [];
  const problems = items.flatMap((item, index) => problemsIn(item, rules, `${key}[${index}].`));
  if (problems.length > 0) return problems;
  const ids = items.map((item: Fields) => identity.map((field) => item[field]).join(' '));
  return ids.flatMap((id, index) =>
    ids.indexOf(id) < index
      ? `${key}[${index}] has the same ${identity.join(' and ')} as ${key}[${ids.indexOf(id)}]: "${id}"`
      : [],
  );
}

/** Any plugin may call models through the connections in plugins/_models. */
const isSharedByPlugins = (type: unknown) => isFields(type) && 'models' in type;

function unlistedConnections({ actions = [], triggers = [], connections = [] }: Plugin): string[] {
  return [...actions, ...triggers].flatMap((user, index) => {
    const title = `the ${index < actions.length ? 'action' : 'trigger'} "${user.slug}"`;
    if (user.connection !== undefined && typeof user.connection !== 'object')
      return `the connection of ${title} must be what defineConnection gives, not its name`;
    return connectionTypesOf(user)
      .filter((used) => !isSharedByPlugins(used) && !connections.some(({ type }) => type === used?.type))
      .map((used) => `${title} uses the connection type "${used?.type}", which is not in connections`);
  });
}

const idleTriggers = ({ triggers = [] }: Plugin) =>
  triggers.flatMap(({ slug, poll, webhook }) => (poll || webhook ? [] : `the trigger "${slug}" needs poll or webhook`));

/** What is wrong with the name of a plugin's folder. */
export function problemWithName(folder: string): string | undefined {
  if (RESERVED.includes(folder)) return `the name "${folder}" belongs to built-in nodes`;
  return NAME.test(folder) ? undefined : `the name "${folder}" must be ${NAME_RULE}`;
}

function problemsOf(folder: string, plugin: unknown): string[] {
  if (!isFields(plugin)) return ['index.ts must end with "export default definePlugin({ … })"'];
  const known = Object.keys(PLUGIN_RULES);
  const problems = [
    problemWithName(folder) ?? [],
    ...problemsIn(plugin, PLUGIN_RULES, ''),
    typeof plugin.name === 'string' && plugin.name !== folder
      ? `name is "${plugin.name}", and must be its folder's name, "${folder}"`
      : [],
    ...Object.keys(plugin).flatMap((key) =>
      known.includes(key) ? [] : `"${key}" is no part of a plugin. The parts are ${known.join(', ')}`,
    ),
    ...Object.keys(LISTS).flatMap((key) => problemsInList(key, plugin[key])),
    ...(isFields(plugin.codec)
      ? problemsIn(plugin.codec, { isOn: callable, encode: callable, decode: callable }, 'codec.')
      : []),
  ].flat();
  if (problems.length > 0) return problems;
  return [unlistedConnections, idleTriggers].flatMap((check) => check(plugin as unknown as Plugin));
}

/** The names that no two plugins may share. */
const claimsOf = ({ connections = [], webhookSchemes = [] }: Plugin) => [
  ...connections.map(({ type }) => ({ kind: 'connection type', id: type })),
  ...webhookSchemes.map((scheme) => ({ kind: 'webhook scheme', id: scheme.name })),
];

/** Both sides of a clash are refused, since the wrong winner would get the other's secrets. A namesake does win. */
function clashesOf(plugin: Plugin, all: Plugin[]): string[] {
  return claimsOf(plugin).flatMap(({ kind, id }) => {
    const isNamesake = (candidate: Plugin) => `${id}-`.startsWith(`${candidate.name}-`);
    const rivals = all.filter(
      (other) => other !== plugin && claimsOf(other).some((claim) => claim.kind === kind && claim.id === id),
    );
    if (isNamesake(plugin) && !rivals.some(isNamesake)) return [];
    return rivals.map((rival) => `the ${kind} "${id}" is also defined by the plugin "${rival.name}"`);
  });
}

/** Sorts the default exports of folders into plugins and refusals. A folder is taken whole or not at all. */
export function admitPlugins(exportsByFolder: Record<string, unknown>): {
  plugins: Plugin[];
  refused: Map<string, string[]>;
} {
  const refused = new Map<string, string[]>();
  const isAdmitted = (folder: string, problems: string[]) => {
    if (problems.length > 0) refused.set(folder, problems);
    return problems.length === 0;
  };
  const sound = Object.entries(exportsByFolder)
    .filter(([folder, plugin]) => isAdmitted(folder, problemsOf(folder, plugin)))
    .map(([, plugin]) => plugin as Plugin);
  return { plugins: sound.filter((plugin) => isAdmitted(plugin.name, clashesOf(plugin, sound))), refused };
}
