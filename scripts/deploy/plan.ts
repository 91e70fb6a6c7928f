import type { Account } from './account.ts';
import type { Names } from './config.ts';
import type { Survey } from './survey.ts';

const WORKER_CHANGES = { absent: 'create', other: 'replace the code of', runnel: 'upgrade' };

/** What a deploy is about to do, for the user to agree to. */
export function describePlan(account: Account, names: Names, found: Survey): string {
  const { database, hasBucket, missingSecrets, replaced, worker, workersDev } = found;
  const changes = [
    `${database ? 'keep' : 'create'} the D1 database "${database?.name ?? names.database}", and apply any new migrations`,
    `${hasBucket ? 'keep' : 'create'} the R2 bucket "${names.bucket}"`,
    missingSecrets.length > 0 ? `create the secrets ${missingSecrets.join(', ')}` : 'keep the secrets',
    `${WORKER_CHANGES[worker]} the Worker "${names.worker}", with one cron trigger`,
    ...(workersDev?.enabled === false ? ['leave its workers.dev address off, unless wrangler.jsonc turns it on'] : []),
    ...replaced.map((resource) => `stop using ${resource}, whose data will be out of sight`),
  ];
  return [
    `Account: ${account.name} (${account.id})`,
    '',
    ...changes.map((change) => `  ${change}`),
    '',
    'Nothing is deleted, and no secret is replaced. All of it can be made on the Free plan.',
  ].join('\n');
}
