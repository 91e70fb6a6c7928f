import { spawnSync } from 'node:child_process';
import { globSync } from 'node:fs';
import type { Command } from 'commander';
import type { DeployOptions } from '../deploy/deploy.ts';
import { UserError } from '../environment/user-error.ts';
import type { CreateOptions } from '../plugins/create.ts';
import { requireBuild } from '../project/folder.ts';
import { DEFAULT_DATA, DEFAULT_PORT, LOOPBACK } from '../serve/defaults.ts';
import type { ServeFlags } from '../serve/serve.ts';
import { EXIT } from './command.ts';

// Each command loads its own code, since Miniflare and the SDK would slow every other one.

const TEST_FILES = 'plugins/**/*.test.ts';

async function start(flags: ServeFlags, reloads: boolean): Promise<void> {
  requireBuild();
  const [{ serve }, { serveProject }] = await Promise.all([import('../serve/serve.ts'), import('../project/serve.ts')]);
  await serve(flags, (port, data, host) => serveProject(process.cwd(), { host, port }, data, reloads));
}

async function createPlugin(name: string | undefined, options: CreateOptions): Promise<void> {
  requireBuild();
  const [{ createPlugin: create }, { projectHome }] = await Promise.all([
    import('../plugins/create.ts'),
    import('../project/home.ts'),
  ]);
  await create(projectHome(process.cwd()), { ...options, name });
}

/** On the Node that runs this command, which reads TypeScript whatever the machine's own Node is. */
function runTests(files: string[]): void {
  const found = files.length > 0 ? files : globSync(TEST_FILES, { exclude: ['**/node_modules/**'] });
  if (found.length === 0) throw new UserError(`No file matches ${TEST_FILES}. Add a plugin with: runnel create-plugin`);
  if (spawnSync(process.execPath, ['--test', ...found], { stdio: 'inherit' }).status !== 0)
    process.exitCode = EXIT.negative;
}

async function deploy(options: DeployOptions): Promise<void> {
  requireBuild();
  await (await import('../deploy/deploy.ts')).deploy(process.cwd(), options);
}

export function addProjectCommands(program: Command): void {
  program
    .command('init [folder]')
    .description('make a project of your own, for plugins and deploys')
    .action(async (folder = '.') => (await import('../project/init.ts')).initProject(folder));

  const servers = {
    start: "serve Runnel on this machine, with this folder's plugins",
    dev: 'serve, and reload plugins when they change',
  };
  for (const [name, description] of Object.entries(servers)) {
    program
      .command(name)
      .description(description)
      .option('--host <address>', 'the address to listen on; 0.0.0.0 for all', LOOPBACK)
      .option('--port <number>', 'the port', DEFAULT_PORT)
      .option('--data <folder>', 'the folder that holds all state', DEFAULT_DATA)
      .action((flags) => start(flags, name === 'dev'));
  }

  program
    .command('backup <folder>')
    .description('copy the data folder to a new one, also while Runnel runs')
    .option('--data <folder>', 'the folder that holds all state', DEFAULT_DATA)
    .action(async (folder, { data }) => (await import('../serve/backup.ts')).backUp(data, folder));

  program
    .command('create-plugin [name]')
    .description('add a plugin with a test; without a name, it asks')
    .option('--label <text>', 'what the editor calls it')
    .option('--action <slug>', 'its first action')
    .option('--url <address>', 'the base URL of the service that it calls')
    .option('--package <name>', 'add the plugin that an installed npm package holds')
    .action(createPlugin);

  program.command('test [files...]').description("run the tests of this folder's plugins").action(runTests);

  program
    .command('deploy')
    .description("deploy to Cloudflare, with this folder's plugins")
    .option('--account <id>', 'the Cloudflare account, when you have several')
    .option('--name <name>', 'a second instance, with a database and a bucket of its own')
    .option('--yes', 'do not ask')
    .option('--dry-run', 'check the upload, without an account')
    .action(deploy);
}
