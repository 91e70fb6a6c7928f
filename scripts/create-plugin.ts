import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { paths } from './environment/paths.ts';
import { runCommand, UserError } from './environment/user-error.ts';
import { createPlugin, type PluginHome } from './plugins/create.ts';

const USAGE = `npm run create-plugin                          asks for what it needs
npm run create-plugin -- NAME [--label TEXT] [--action SLUG] [--url https://api.example.com]
npm run create-plugin -- --package NPM_PACKAGE  adds a plugin that an installed package holds`;

const checkout: PluginHome = {
  folder: paths.plugins,
  dialect: 'checkout',
  takenNames: [],
  importPackage: async (name) => (await import(name)).default,
  format(folder) {
    const biome = join(paths.root, 'node_modules/@biomejs/biome/bin/biome');
    spawnSync(process.execPath, [biome, 'check', '--write', '--vcs-enabled=false', folder], { cwd: paths.root });
  },
  advice: 'A running "npm run dev" has it now. "npm start" picks it up when it is next started.',
  testCommand: (name) => `npm run test:unit -- plugins/${name}`,
};

await runCommand(async () => {
  const text = { type: 'string' } as const;
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { name: text, label: text, action: text, url: text, package: text, help: { type: 'boolean' } },
  });
  if (values.help) return console.log(USAGE);
  if (positionals.length > 1) throw new UserError(USAGE);
  await createPlugin(checkout, { ...values, name: values.name ?? positionals[0] });
});
