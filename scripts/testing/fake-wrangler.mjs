// A stand-in for wrangler, whose Cloudflare account is the JSON file in FAKE_ACCOUNT.
import { readFileSync, writeFileSync } from 'node:fs';

const words = process.argv.slice(2);
const state = JSON.parse(readFileSync(process.env.FAKE_ACCOUNT, 'utf8'));
const after = (flag) => words[words.indexOf(flag) + 1];
const read = (flag) => JSON.parse(readFileSync(after(flag), 'utf8'));

function fail(message) {
  throw new Error(message);
}

const commands = {
  whoami: () => (state.accounts ? { loggedIn: true, accounts: state.accounts } : fail('{\n  "loggedIn": false\n}')),
  'd1 list': () => state.databases,
  'd1 create': () => void state.databases.push({ name: words[2], uuid: crypto.randomUUID() }),
  'd1 migrations apply'() {
    state.migrated = read('--config').d1_databases[0].database_id ?? fail('Found a database without a database_id');
  },
  'r2 bucket info'() {
    if (!state.buckets) fail('Please enable R2 through the Cloudflare Dashboard. [code: 10042]');
    return state.buckets.includes(words[3])
      ? { name: words[3] }
      : fail('The specified bucket does not exist. [code: 10006]');
  },
  'r2 bucket create': () => void state.buckets.push(words[3]),
  'secret list': () =>
    state.secrets
      ? Object.keys(state.secrets).map((name) => ({ name }))
      : fail(`Worker "${after('--name')}" not found.`),
  deploy() {
    state.config = read('--config');
    state.secrets = { ...state.secrets, ...(words.includes('--secrets-file') && read('--secrets-file')) };
    const targets = [`https://${state.config.name}.example.workers.dev`, 'schedule: * * * * *'];
    writeFileSync(process.env.WRANGLER_OUTPUT_FILE_PATH, `${JSON.stringify({ type: 'deploy', targets })}\n`);
  },
};

const name = Object.keys(commands).find((command) => words.join(' ').startsWith(command));
state.calls.push({ name, words, account: process.env.CLOUDFLARE_ACCOUNT_ID });
try {
  if (state.failing === name) fail('A request to the Cloudflare API failed. [code: 10013]');
  console.log(JSON.stringify(commands[name]()) ?? '');
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
writeFileSync(process.env.FAKE_ACCOUNT, JSON.stringify(state));
