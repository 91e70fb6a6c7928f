import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command } from 'commander';
import { paths } from '../environment/paths.ts';
import { addInstanceCommands } from './instance.ts';
import { addListenCommand } from './listen.ts';
import { addProjectCommands } from './project.ts';
import { addRunCommands } from './runs.ts';
import { addSyncCommands } from './sync.ts';
import { addTransferCommands } from './transfer.ts';

const { version, description } = JSON.parse(readFileSync(join(paths.root, 'package.json'), 'utf8'));
export const program = new Command('runnel')
  .description(description)
  .version(version)
  .enablePositionalOptions()
  .exitOverride();
program.addHelpText(
  'after',
  '\nExit codes: 0 all is well; 1 a run failed, a document is invalid, or there is a conflict; 2 the command could not be done',
);

for (const add of [
  addProjectCommands,
  addInstanceCommands,
  addSyncCommands,
  addRunCommands,
  addTransferCommands,
  addListenCommand,
])
  add(program);
