import { rmSync } from 'node:fs';
import http from 'node:http';
import { createInterface } from 'node:readline';
import { UserError } from '../environment/user-error.ts';
import { stageWorker } from '../project/stage.ts';
import { newSecrets } from '../serve/data-folder.ts';
import { chooseAccount, signIn } from './account.ts';
import type { CloudflareApi } from './cloudflare-api.ts';
import { resolveNames, writeDeployConfig } from './config.ts';
import { describePlan } from './plan.ts';
import { type Database, refuseToReplaceKey, survey } from './survey.ts';
import { upload } from './upload.ts';
import { wrangler } from './wrangler.ts';

export interface DeployOptions {
  account?: string;
  name?: string;
  yes?: boolean;
  dryRun?: boolean;
}

async function confirm(): Promise<boolean> {
  process.stdout.write('\nGo ahead? [y/N] ');
  for await (const answer of createInterface(process.stdin)) return /^y(es)?$/i.test(answer.trim());
  return false;
}

/** Only for the closing message, so a failure to look it up is no failure of the deploy. */
async function customAddress(api: CloudflareApi, worker: string): Promise<string> {
  const [domain] = await api.call<{ hostname: string }[]>(`/workers/domains?service=${worker}`).catch(() => []);
  return `https://${domain?.hostname ?? "<your Worker's address>"}`;
}

/** Everything that can refuse is asked before anything is made. */
async function deployFrom(folder: string, options: DeployOptions): Promise<void> {
  const names = resolveNames(folder, options.name);
  // This outranks all else that names a Worker, a .env file included, so wrangler deploys the one that was surveyed.
  const pinnedName = { WRANGLER_CI_OVERRIDE_NAME: names.worker };
  if (options.dryRun) {
    return console.log(
      wrangler(['deploy', '--config', writeDeployConfig(folder, names), '--dry-run'], { env: pinnedName }),
    );
  }

  const signedIn = signIn();
  const account = await chooseAccount(signedIn, options.account ?? process.env.CLOUDFLARE_ACCOUNT_ID);
  const api = signedIn.forAccount(account.id);
  const found = await survey(api, names);
  await refuseToReplaceKey(api, names, found);
  console.log(describePlan(account, names, found));
  // Cloudflare's own builds, which the Deploy button starts, have nobody to ask.
  if (!options.yes && !process.env.WORKERS_CI && !(await confirm()))
    throw new UserError('Nothing was changed. Answer y, or pass --yes');

  const database = found.database ?? (await api.call<Database>('/d1/database', { name: names.database }));
  if (!found.hasBucket) await api.call('/r2/buckets', { name: names.bucket });
  const config = writeDeployConfig(
    folder,
    { ...names, database: database.name, databaseId: database.uuid },
    found.workersDev,
  );
  const env = { ...pinnedName, CLOUDFLARE_ACCOUNT_ID: account.id };
  // Asked now, since connections go stale while wrangler has the process blocked.
  const otherAddress = await customAddress(api, names.worker);
  console.log('\nMigrating…');
  wrangler(['d1', 'migrations', 'apply', 'DB', '--remote', '--config', config], { env });
  console.log('Deploying…');
  const secrets = newSecrets(found.missingSecrets);
  const address = upload(config, secrets, env) ?? otherAddress;

  const token = secrets.RUNNEL_SETUP_TOKEN;
  console.log(
    token
      ? `\nMake the owner's account with this link, which works once:\n  ${address}/setup#${token}`
      : `\nRunnel is up to date:\n  ${address}/`,
  );
}

/** Deploys the build, with the plugins and settings of the project in this folder. */
export async function deploy(project: string, options: DeployOptions): Promise<void> {
  if (options.name !== undefined && !/^[a-z0-9]([a-z0-9-]{0,50}[a-z0-9])?$/.test(options.name)) {
    throw new UserError('--name takes up to 52 lower-case letters, digits and dashes');
  }
  // Wrangler honours HTTPS_PROXY, and our own calls must take the same way. Early versions of Node 24 cannot.
  http.setGlobalProxyFromEnv?.();
  const folder = await stageWorker(project);
  try {
    await deployFrom(folder, options);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
