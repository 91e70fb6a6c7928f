import { parseArgs } from 'node:util';
import { ensureBuilt } from '../build/build.ts';
import { paths } from '../environment/paths.ts';
import { runCommand } from '../environment/user-error.ts';
import { deploy } from './deploy.ts';

const USAGE = `npm run deploy -- [--account ID] [--name NAME] [--yes] [--dry-run]

  --account   the Cloudflare account, when you have several
  --name      the Worker's name, for a second instance with a database and a bucket of its own
  --yes       do not ask
  --dry-run   build and check the upload, without an account`;

await runCommand(async () => {
  const [text, flag] = [{ type: 'string' }, { type: 'boolean' }] as const;
  const { values: flags } = parseArgs({
    options: { account: text, name: text, yes: flag, 'dry-run': flag, help: flag },
  });
  if (flags.help) return console.log(USAGE);
  await ensureBuilt();
  await deploy(paths.root, { ...flags, dryRun: flags['dry-run'] });
});
