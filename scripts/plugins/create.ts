import { existsSync, mkdirSync, mkdtempSync, renameSync, rmdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { problemWithName } from '../../plugins/_sdk/admission.ts';
import * as sdk from '../../plugins/_sdk/index.ts';
import { UserError } from '../environment/user-error.ts';
import { type Dialect, filesOfNewPlugin, filesOfPackage, type NewPlugin, toLabel } from './templates.ts';

/** Where new plugins go: a checkout, or a user's own project. */
export interface PluginHome {
  folder: string;
  dialect: Dialect;
  /** Names that are in use though the folder does not show them. */
  takenNames: string[];
  /** Gives an installed package's default export. */
  importPackage(name: string): Promise<unknown>;
  format?(folder: string): void;
  advice: string;
  testCommand(name: string): string;
}

export type CreateOptions = Partial<NewPlugin> & { package?: string };

const DEFAULT_ACTION = 'run';

type Check = (answer: string, home: PluginHome) => string | undefined;

const checks: Record<keyof NewPlugin, Check> = {
  name(name, { folder, takenNames }) {
    if (takenNames.includes(name)) return `"${name}" is the name of a built-in plugin`;
    return problemWithName(name) ?? (existsSync(join(folder, name)) ? `plugins/${name} already exists` : undefined);
  },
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
};

function checked(home: PluginHome, part: keyof NewPlugin, answer: string): string {
  const problem = checks[part](answer, home);
  if (problem) throw new UserError(`No plugin was made: ${problem}`);
  return answer;
}

async function askForPlugin(home: PluginHome, given: Partial<NewPlugin>): Promise<NewPlugin> {
  const terminal = createInterface({ input: process.stdin, output: process.stdout });
  const lines = terminal[Symbol.asyncIterator]();

  async function ask(part: keyof NewPlugin, question: string, fallback = ''): Promise<string> {
    if (given[part] !== undefined) return checked(home, part, given[part]);
    terminal.setPrompt(`${question}${fallback && ` [${fallback}]`}: `);
    terminal.prompt();
    const { done, value } = await lines.next();
    if (done)
      throw new UserError('\nNo plugin was made, since the input ended. Give its name as an argument, or see --help');
    const answer = value.trim() || fallback;
    const problem = checks[part](answer, home);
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
  home: PluginHome,
  name: string,
  { label = toLabel(name), action = DEFAULT_ACTION, url = '' }: Partial<NewPlugin>,
): NewPlugin {
  return {
    name: checked(home, 'name', name),
    label: checked(home, 'label', label),
    action: checked(home, 'action', action),
    url: checked(home, 'url', url),
  };
}

async function addPackage(home: PluginHome, packageName: string): Promise<void> {
  if (!/^(@[\w.-]+\/)?\w[\w.-]*(\/[\w.-]+)*$/.test(packageName))
    throw new UserError(`"${packageName}" is not the name of a package`);
  const exported = await home.importPackage(packageName).catch((error: unknown) => {
    throw new UserError(
      `${packageName} cannot be loaded. Is it installed (npm install ${packageName})?\n${sdk.messageOf(error)}`,
    );
  });
  const takesSdk = typeof exported === 'function';
  const plugin: Partial<sdk.Plugin> | undefined = takesSdk ? exported(sdk) : exported;
  // Only a project can give a package the running SDK as `runnel/plugin`.
  if (typeof plugin?.name !== 'string' || (!takesSdk && home.dialect === 'checkout'))
    throw new UserError(
      `The default export of ${packageName} must be a function that takes the SDK and gives a plugin`,
    );
  writeFolder(home, checked(home, 'name', plugin.name), filesOfPackage(packageName, home.dialect, takesSdk));
}

/** Written aside and then moved, so that a running dev server never sees half a plugin. */
function writeFolder(home: PluginHome, name: string, files: Record<string, string>): void {
  mkdirSync(home.folder, { recursive: true });
  const draft = mkdtempSync(join(home.folder, '_draft-'));
  const folder = join(draft, name);
  mkdirSync(folder);
  for (const [file, text] of Object.entries(files)) writeFileSync(join(folder, file), text);
  home.format?.(folder);
  renameSync(folder, join(home.folder, name));
  rmdirSync(draft);
  const made = Object.keys(files).map((file) => `plugins/${name}/${file}`);
  console.log(`\nMade ${made.join(', ')}\n${home.advice}`);
}

export async function createPlugin(home: PluginHome, options: CreateOptions): Promise<void> {
  if (options.package) return addPackage(home, options.package);
  const plugin =
    options.name === undefined ? await askForPlugin(home, options) : fromFlags(home, options.name, options);
  writeFolder(home, plugin.name, filesOfNewPlugin(plugin, home.dialect));
  console.log(`Test it with: ${home.testCommand(plugin.name)}`);
}
