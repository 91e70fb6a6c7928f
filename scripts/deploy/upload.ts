import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { wrangler } from './wrangler.ts';

/** The first address in wrangler's report of a deploy, which is a line of JSON for each thing that it did. */
function addressIn(reportFile: string): string | undefined {
  const lines = existsSync(reportFile) ? readFileSync(reportFile, 'utf8').trim().split('\n') : [];
  const entries: { targets?: string[] }[] = lines.map((line) => JSON.parse(line));
  return entries.flatMap(({ targets = [] }) => targets).find((target) => target.startsWith('https://'));
}

/**
 * Deploys the Worker, and gives its workers.dev address if it has one. The secrets go up with the code, in a file that
 * only this user can read, and never on a command line.
 */
export function upload(config: string, secrets: Record<string, string>, env: Record<string, string>) {
  const scratch = mkdtempSync(join(tmpdir(), 'runnel-deploy-'));
  try {
    const [secretsFile, report] = [join(scratch, 'secrets.json'), join(scratch, 'report.ndjson')];
    writeFileSync(secretsFile, JSON.stringify(secrets), { mode: 0o600 });
    const withSecrets = Object.keys(secrets).length > 0 ? ['--secrets-file', secretsFile] : [];
    wrangler(['deploy', '--config', config, ...withSecrets], { env: { ...env, WRANGLER_OUTPUT_FILE_PATH: report } });
    return addressIn(report);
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
