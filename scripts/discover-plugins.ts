import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { paths } from './environment/paths.ts';
import { runCommand, UserError } from './environment/user-error.ts';
import { describePlugin, discoverPlugins } from './plugins/discover.ts';

await runCommand(async () => {
  const { values } = parseArgs({ options: { dir: { type: 'string', default: paths.plugins } } });
  const directory = resolve(process.env.INIT_CWD ?? '.', values.dir);
  if (!existsSync(directory)) throw new UserError(`There is no folder ${directory}`);
  const { plugins, refused } = await discoverPlugins(directory);

  for (const plugin of plugins)
    console.log([`${plugin.name} (${plugin.label})`, ...describePlugin(plugin)].join('\n  '));
  for (const [folder, problems] of refused) console.error([`\nRefused ${folder}:`, ...problems].join('\n  '));
  console.log(`\n${plugins.length} found, ${refused.size} refused`);
  process.exitCode = refused.size > 0 ? 1 : 0;
});
