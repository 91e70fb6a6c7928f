import { cpus } from 'node:os';
import { ensureBuilt } from '../build/build.ts';
import { runCommand, UserError } from '../environment/user-error.ts';
import { editor } from './editor.ts';
import { loop, soak } from './memory.ts';
import { rows, speed } from './speed.ts';

const PARTS = new Map(Object.entries({ speed, rows, editor, loop, soak }));

await runCommand(async () => {
  const wanted = process.argv.length > 2 ? process.argv.slice(2) : [...PARTS.keys()];
  if (!wanted.every((name) => PARTS.has(name)))
    throw new UserError(`npm run bench -- [${[...PARTS.keys()].join('] [')}]`);
  await ensureBuilt();
  console.log(`${cpus().length} cores of ${cpus()[0]?.model}, Node ${process.versions.node}\n`);
  for (const name of wanted) await PARTS.get(name)?.();
});
