import { createServer } from 'node:net';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { paths } from '../environment/paths.ts';
import { runCommand, UserError } from '../environment/user-error.ts';
import { type DataFolder, openDataFolder } from './data-folder.ts';
import { DEFAULT_DATA, DEFAULT_PORT, LOOPBACK } from './defaults.ts';
import type { LocalServer } from './local-server.ts';
import { migrate } from './migrate.ts';
import { acceptPauses } from './pausing.ts';

const MINUTE_MS = 60_000;

function requireFreePort(text: string, host: string): Promise<number> {
  const port = Number(text);
  if (!/^\d+$/.test(text) || port > 65_535) throw new UserError(`--port takes a number up to 65535, not "${text}"`);
  return new Promise((accept, reject) => {
    const probe = createServer();
    probe.once('error', (error: NodeJS.ErrnoException) => {
      const isHostWrong = ['EADDRNOTAVAIL', 'ENOTFOUND', 'EAI_AGAIN'].includes(error.code ?? '');
      if (isHostWrong)
        return reject(new UserError(`--host takes an address of this machine, or 0.0.0.0, not "${host}"`));
      const reason = error.code === 'EADDRINUSE' ? 'is in use' : `cannot be used (${error.code})`;
      reject(new UserError(`Port ${port} ${reason}. Choose another with --port`));
    });
    probe.listen(port, host, () => probe.close(() => accept(port)));
  });
}

/** Ticks at once, to catch up after downtime, and then as each minute begins. */
function tickEachMinute(server: LocalServer): void {
  const minute = Math.floor(Date.now() / MINUTE_MS) * MINUTE_MS;
  server.tick(new Date(minute)).catch((error: unknown) => console.error('The cron tick failed', error));
  setTimeout(() => tickEachMinute(server), minute + MINUTE_MS - Date.now());
}

async function announce({ url }: LocalServer, data: DataFolder): Promise<void> {
  const { needsSetup } = (await (await fetch(`${url}/api/session`)).json()) as { needsSetup: boolean };
  console.log(`\nRunnel is running, with its data in ${data.path}\n`);
  if (needsSetup)
    console.log(
      `Make the owner's account with this link, which works once:\n  ${url}/setup#${data.settings.RUNNEL_SETUP_TOKEN}\n`,
    );
  else console.log(`Sign in:\n  ${url}/\n`);
}

export interface ServeFlags {
  host: string;
  port: string;
  data: string;
}

type Start = (port: number, data: DataFolder, host: string) => Promise<LocalServer>;

/** What every way of serving shares: secrets, migrations, the cron tick and the sign-in link. */
export async function serve(flags: ServeFlags, start: Start): Promise<void> {
  // Node would read an empty host as every address.
  const host = flags.host.trim() || LOOPBACK;
  const port = await requireFreePort(flags.port, host);
  const data = openDataFolder(flags.data);
  await migrate(data);
  const server = await start(port, data, host);
  if (server.restart) await acceptPauses(data.path, server.restart);
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => server.stop().finally(() => process.exit(0)));
  tickEachMinute(server);
  if (host !== LOOPBACK)
    console.log(`\nListening on ${host} over plain HTTP. Put a proxy with TLS in front before others sign in`);
  await announce(server, data);
}

/** For npm scripts, which run in the project's root wherever they were called from. Development servers take no --host. */
export function serveFromFlags(start: Start, { takesHost = false } = {}): Promise<void> {
  return runCommand(() => {
    const { values } = parseArgs({
      options: {
        host: { type: 'string', default: LOOPBACK },
        port: { type: 'string', default: DEFAULT_PORT },
        data: { type: 'string' },
      },
    });
    if (!takesHost && values.host !== LOOPBACK)
      throw new UserError('This server has development endpoints, so only npm start takes --host');
    const data = values.data ? resolve(process.env.INIT_CWD ?? '.', values.data) : join(paths.root, DEFAULT_DATA);
    return serve({ ...values, data }, start);
  });
}
