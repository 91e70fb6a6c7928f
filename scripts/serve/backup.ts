import { copyFileSync, existsSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync, statSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { UserError } from '../environment/user-error.ts';
import { LOCK_FILE, tryToLock } from './data-folder.ts';
import { CONTROL_FILE, whilePaused } from './pausing.ts';

const MOST_TRIES = 8;
const RETRY_MS = 10_000;
/** File times are coarse, so a file that had changed this recently may change again and keep its time. */
const RECENT_MS = 2000;

/** A copy of a folder that can be brought up to date by copying only what has changed. */
class Mirror {
  readonly #from: string;
  readonly #to: string;
  /** By file: its size and time when it was copied. Undefined for one that must be copied again. */
  readonly #copied = new Map<string, string | undefined>();

  constructor(from: string, to: string) {
    this.#from = from;
    this.#to = to;
  }

  update(): void {
    const entries = readdirSync(this.#from, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
    const files = new Set(entries.map(({ parentPath, name }) => relative(this.#from, join(parentPath, name))));
    // Opening the lock's file would also release the lock.
    for (const file of [LOCK_FILE, CONTROL_FILE]) files.delete(file);
    for (const file of files) this.#copy(file);
    for (const file of this.#copied.keys()) if (!files.has(file)) rmSync(join(this.#to, file), { force: true });
  }

  /** While Runnel runs, files vanish under the copy. The update that follows makes up for whatever this one missed. */
  updateRoughly(): void {
    try {
      this.update();
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
    }
  }

  #copy(file: string): void {
    const [source, target] = [join(this.#from, file), join(this.#to, file)];
    const { size, mtimeMs } = statSync(source);
    const state = Date.now() - mtimeMs > RECENT_MS ? `${size} ${mtimeMs}` : undefined;
    if (state && this.#copied.get(file) === state) return;
    this.#copied.set(file, undefined);
    mkdirSync(dirname(target), { recursive: true });
    copyFileSync(source, target);
    this.#copied.set(file, state);
  }
}

/** Most is copied beforehand, so that Runnel stands still only for what has changed since. */
async function copyRunning(folder: string, mirror: Mirror): Promise<void> {
  for (let tries = 1; ; tries++) {
    mirror.updateRoughly();
    if (await whilePaused(folder, () => mirror.update())) return;
    if (tries === MOST_TRIES)
      throw new UserError('Runnel had a long request or call under way at every try. No backup was made');
    console.error('Runnel is in the middle of a long request or call. Trying again');
    await sleep(RETRY_MS);
  }
}

/** Copies a data folder as it is at one moment, whether or not Runnel is running on it. */
export async function backUp(data: string, given: string): Promise<void> {
  const [folder, target] = [resolve(data), resolve(given)];
  if (!existsSync(join(folder, 'state')))
    throw new UserError(`${folder} is not a data folder of Runnel. Name one with --data`);
  if (existsSync(target)) throw new UserError(`${target} exists. Name a new folder`);
  if (target.startsWith(folder + sep)) throw new UserError('The backup cannot be inside the data folder');

  mkdirSync(dirname(target), { recursive: true });
  // Only its owner can open it, and it has its name only once it is whole.
  const draft = mkdtempSync(`${target}.partial-`);
  try {
    const mirror = new Mirror(folder, draft);
    if (tryToLock(folder)) mirror.update();
    else await copyRunning(folder, mirror);
    renameSync(draft, target);
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
  console.log(`Wrote ${target}. It holds the instance's secrets, so keep it private`);
}
