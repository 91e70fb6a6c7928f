// How `runnel backup` asks a running Runnel to stand still: by a loopback socket whose address is in the data folder.
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { UserError } from '../environment/user-error.ts';
import { LOOPBACK } from './defaults.ts';

export const CONTROL_FILE = 'control.json';

/** Stops the runtime, awaits `whileStopped` and starts it again. False when requests under way did not end in time. */
export type Restart = (whileStopped: () => Promise<unknown>) => Promise<boolean>;

async function firstLine(socket: Socket): Promise<string | undefined> {
  const lines = createInterface(socket).on('error', () => lines.close());
  return new Promise((resolve) => lines.once('line', resolve).once('close', resolve));
}

const closing = (socket: Socket) => new Promise((resolve) => socket.on('error', () => {}).once('close', resolve));

/** A pause lasts until the asker hangs up, so one who crashes cannot leave Runnel stopped. */
export async function acceptPauses(folder: string, restart: Restart): Promise<void> {
  const token = randomUUID();
  const server = createServer(async (socket) => {
    const closed = closing(socket);
    if ((await firstLine(socket)) !== token) return socket.destroy();
    const hasPaused = await restart(() => {
      socket.write('paused\n');
      return closed;
    });
    if (!hasPaused) socket.end('busy\n');
  });
  await once(server.listen(0, LOOPBACK).unref(), 'listening');
  const { port } = server.address() as AddressInfo;
  writeFileSync(join(folder, CONTROL_FILE), JSON.stringify({ port, token }), { mode: 0o600 });
}

/** Does `work` while the Runnel that uses this folder is stopped. False when that one is too busy to stop. */
export async function whilePaused(folder: string, work: () => void): Promise<boolean> {
  const unreachable = new UserError(`The Runnel that uses ${folder} cannot be paused. Stop it, and try again`);
  let socket: Socket;
  try {
    const { port, token } = JSON.parse(readFileSync(join(folder, CONTROL_FILE), 'utf8'));
    socket = connect(port, LOOPBACK).on('error', () => {});
    socket.write(`${token}\n`);
  } catch {
    throw unreachable;
  }
  try {
    const answer = await firstLine(socket);
    if (answer === 'busy') return false;
    if (answer !== 'paused') throw unreachable;
    work();
    return true;
  } finally {
    socket.destroy();
  }
}
