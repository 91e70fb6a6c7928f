import { cpus } from 'node:os';
import { ensureBuilt } from '../build/build.ts';
import { runCommand, UserError } from '../environment/user-error.ts';
import { agent } from './agent.ts';
import { answers } from './answers.ts';
import { cold } from './cold.ts';
import { editor } from './editor.ts';
import { loop } from './loop.ts';
import { rows } from './rows.ts';
import { soak } from './soak.ts';
import { calls, speed } from './speed.ts';

const PARTS = new Map(Object.entries({ speed, calls, rows, cold, editor, agent, loop, answers, soak }));

await runCommand(async () => {
  const wanted = process.argv.length > 2 ? process.argv.slice(2) : [...PARTS.keys()];
  if (!wanted.every((name) => PARTS.has(name)))
    throw new UserError(`npm run bench -- [${[...PARTS.keys()].join('] [')}]`);
  await ensureBuilt();
  console.log(`${cpus().length} cores of ${cpus()[0]?.model}, Node ${process.versions.node}\n`);
  for (const name of wanted) await PARTS.get(name)?.();
});
