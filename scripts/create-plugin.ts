import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { parseArgs } from 'node:util';
import { problemWithName } from '../plugins/_sdk/admission.ts';
import * as sdk from '../plugins/_sdk/index.ts';
import { paths } from './environment/paths.ts';
import { runCommand, UserError } from './environment/user-error.ts';
import { filesOfNewPlugin, filesOfPackage, type NewPlugin, toLabel } from './plugins/templates.ts';

const USAGE = `npm run create-plugin                          asks for what it needs
npm run create-plugin -- NAME [--label TEXT] [--action SLUG] [--url https://api.example.com]
npm run create-plugin -- --package NPM_PACKAGE  adds a plugin that an installed package holds`;

const DEFAULT_ACTION = 'run';

type Check = (answer: string) => string | undefined;

const checks = {
  name: (name) =>
    problemWithName(name) ?? (existsSync(join(paths.plugins, name)) ? `plugins/${name} already exists` : undefined),
  label: (label) => (label.trim() ? undefined : 'the label must not be empty'),
  action(slug) {
    if (slug === 'index' || slug === 'connection') return `"${slug}" is the name of another of the plugin's files`;
    return /^[a-z][a-z0-9]*(-[a-z0-9]+)*$/.test(slug)
      ? undefined
      : `the action "${slug}" must be a slug, such as send-message`;
  },
  url: (url) =>
    url === '' || /^https?:$/.test(URL.parse(url)?.protocol ?? '')
      ? undefined
      : `"${url}" is not a URL that starts with https://`,
} satisfies Record<keyof NewPlugin, Check>;

function checked(part: keyof NewPlugin, answer: string): string {
  const problem = checks[part](answer);
  if (problem) throw new UserError(`No plugin was made: ${problem}`);
  return answer;
}

async function askForPlugin(given: Partial<NewPlugin>): Promise<NewPlugin> {
  const terminal = createInterface({ input: process.stdin, output: process.stdout });
  const lines = terminal[Symbol.asyncIterator]();

  async function ask(part: keyof NewPlugin, question: string, fallback = ''): Promise<string> {
    if (given[part] !== undefined) return checked(part, given[part]);
    terminal.setPrompt(`${question}${fallback && ` [${fallback}]`}: `);
    terminal.prompt();
    const { done, value } = await lines.next();
    if (done) throw new UserError(`\nNo plugin was made, since the input ended.\n\n${USAGE}`);
    const answer = value.trim() || fallback;
    const problem = checks[part](answer);
    if (problem) console.error(`Try again: ${problem}`);
    return problem ? ask(part, question, fallback) : answer;
  }

  try {
    const name = await ask('name', 'Name, such as acme-crm');
    return {
      name,
      label: await ask('label', 'Label', toLabel(name)),
      action: await ask('action', 'First action', DEFAULT_ACTION),
      url: await ask('url', "The service's base URL, or nothing if it calls none"),
    };
  } finally {
    terminal.close();
  }
}

function fromFlags(
  name: string,
  { label = toLabel(name), action = DEFAULT_ACTION, url = '' }: Partial<NewPlugin>,
): NewPlugin {
  return {
    name: checked('name', name),
    label: checked('label', label),
    action: checked('action', action),
    url: checked('url', url),
  };
}

async function nameInPackage(packageName: string): Promise<string> {
  if (!/^(@[\w.-]+\/)?\w[\w.-]*(\/[\w.-]+)*$/.test(packageName))
    throw new UserError(`"${packageName}" is not the name of a package`);
  const { default: createPlugin }: { default?: unknown } = await import(packageName).catch((error: unknown) => {
    throw new UserError(
      `${packageName} cannot be loaded. Is it installed (npm install ${packageName})?\n${sdk.messageOf(error)}`,
    );
  });
  const plugin: Partial<sdk.Plugin> | undefined = typeof createPlugin === 'function' ? createPlugin(sdk) : undefined;
  if (typeof plugin?.name !== 'string')
    throw new UserError(
      `The default export of ${packageName} must be a function that takes the SDK and gives a plugin`,
    );
  return checked('name', plugin.name);
}

/** Written aside and then moved, so that a running dev server never sees half a plugin. */
function writeFolder(name: string, files: Record<string, string>): void {
  const draft = mkdtempSync(join(paths.plugins, '_draft-'));
  const folder = join(draft, name);
  mkdirSync(folder);
  for (const [file, text] of Object.entries(files)) writeFileSync(join(folder, file), text);
  const biome = join(paths.root, 'node_modules/@biomejs/biome/bin/biome');
  spawnSync(process.execPath, [biome, 'check', '--write', '--vcs-enabled=false', folder], { cwd: paths.root });
  renameSync(folder, join(paths.plugins, name));
  rmdirSync(draft);
  console.log(
    `\nMade ${Object.keys(files)
      .map((file) => `plugins/${name}/${file}`)
      .join(', ')}`,
  );
  console.log('A running "npm run dev" has it now. "npm start" picks it up when it is next started.');
}

await runCommand(async () => {
  const text = { type: 'string' } as const;
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { name: text, label: text, action: text, url: text, package: text, help: { type: 'boolean' } },
  });
  if (values.help) return console.log(USAGE);
  if (positionals.length > 1) throw new UserError(USAGE);
  if (values.package) return writeFolder(await nameInPackage(values.package), filesOfPackage(values.package));

  const name = values.name ?? positionals[0];
  const plugin = name === undefined ? await askForPlugin(values) : fromFlags(name, values);
  writeFolder(plugin.name, filesOfNewPlugin(plugin));
  console.log(`Test it with: npm run test:unit -- plugins/${plugin.name}`);
});
