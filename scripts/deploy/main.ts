import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { parseArgs } from 'node:util';
import { ensureBuilt } from '../build/build.ts';
import { runCommand, UserError } from '../environment/user-error.ts';
import { newSecrets } from '../serve/data-folder.ts';
import { namesFor, writeDeployConfig } from './config.ts';
import { chooseAccount, describePlan, findDatabase, survey } from './survey.ts';
import { type Wrangler, wrangler } from './wrangler.ts';

const USAGE = `npm run deploy -- [--account ID] [--name NAME] [--yes] [--dry-run]

  --account   the Cloudflare account, when you have several
  --name      the Worker's name, for a second instance with a database and a bucket of its own
  --yes       do not ask
  --dry-run   build and check the upload, without an account`;

async function confirm(): Promise<boolean> {
  process.stdout.write('\nGo ahead? [y/N] ');
  for await (const answer of createInterface(process.stdin)) return /^y(es)?$/i.test(answer.trim());
  return false;
}

function addressIn(reportFile: string, printed: string): string {
  const report = existsSync(reportFile) ? readFileSync(reportFile, 'utf8') : '';
  const [target] =
    /"targets":\s*\[\s*"(https:\/\/[^"]+)"/.exec(report)?.slice(1) ?? /https:\/\/\S+\.workers\.dev/.exec(printed) ?? [];
  return target ?? "https://<your Worker's address>";
}

/** The secrets go up with the code, in a file that only this user can read, and never on a command line. */
function upload(
  run: Wrangler,
  config: string,
  secrets: Record<string, string>,
  flags: string[] = [],
): { printed: string; address: string } {
  const scratch = mkdtempSync(join(tmpdir(), 'runnel-deploy-'));
  try {
    const [secretsFile, report] = [join(scratch, 'secrets.json'), join(scratch, 'report.ndjson')];
    writeFileSync(secretsFile, JSON.stringify(secrets), { mode: 0o600 });
    const withSecrets = Object.keys(secrets).length > 0 ? ['--secrets-file', secretsFile] : [];
    const printed = run(['deploy', '--config', config, ...withSecrets, ...flags], {
      env: { WRANGLER_OUTPUT_FILE_PATH: report },
    });
    return { printed, address: addressIn(report, printed) };
  } catch (error) {
    // A deploy can fail after its upload, for instance on the cron trigger, and a later one would not know the token.
    const token = secrets.RUNNEL_SETUP_TOKEN;
    if (token)
      console.error(`If the Worker was uploaded before this failure, the owner's link ends in /setup#${token}`);
    throw error;
  } finally {
    rmSync(scratch, { recursive: true });
  }
}

await runCommand(async () => {
  const [text, flag] = [{ type: 'string' }, { type: 'boolean' }] as const;
  const { values: flags } = parseArgs({
    options: { account: text, name: text, yes: flag, 'dry-run': flag, help: flag },
  });
  if (flags.help) return console.log(USAGE);
  if (flags.name !== undefined && !/^[a-z0-9]([a-z0-9-]{0,50}[a-z0-9])?$/.test(flags.name)) {
    throw new UserError('--name takes up to 52 lower-case letters, digits and dashes');
  }
  await ensureBuilt();
  const names = namesFor(flags.name);
  if (flags['dry-run']) return console.log(upload(wrangler, writeDeployConfig(names), {}, ['--dry-run']).printed);

  const account = chooseAccount(flags.account ?? process.env.CLOUDFLARE_ACCOUNT_ID);
  const run: Wrangler = (words, options) =>
    wrangler(words, { env: { ...options?.env, CLOUDFLARE_ACCOUNT_ID: account.id } });
  const found = survey(run, names);
  console.log(describePlan(account, names, found));
  // Cloudflare's own builds, which the Deploy button starts, have nobody to ask.
  if (!flags.yes && !process.env.WORKERS_CI && !(await confirm()))
    throw new UserError('Nothing was changed. Answer y, or pass --yes');

  if (!found.databaseId) run(['d1', 'create', names.database, '--no-update-config']);
  if (!found.hasBucket) run(['r2', 'bucket', 'create', names.bucket, '--no-update-config']);
  const config = writeDeployConfig({ ...names, databaseId: found.databaseId ?? findDatabase(run, names.database) });
  console.log('\nMigrating…');
  run(['d1', 'migrations', 'apply', 'DB', '--remote', '--config', config]);
  console.log('Deploying…');
  const secrets = newSecrets(found.missingSecrets);
  const { address } = upload(run, config, secrets);

  const token = secrets.RUNNEL_SETUP_TOKEN;
  console.log(
    token
      ? `\nMake the owner's account with this link, which works once:\n  ${address}/setup#${token}`
      : `\nRunnel is up to date:\n  ${address}/`,
  );
});
