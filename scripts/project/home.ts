import { join } from 'node:path';
import { UserError } from '../environment/user-error.ts';
import type { PluginHome } from '../plugins/create.ts';
import { bundlePlugin } from './bundle.ts';
import { evaluatePlugin } from './evaluate.ts';
import { builtInPluginNames, isCheckout } from './folder.ts';

/** A user's own project, as a place for new plugins. */
export function projectHome(project: string): PluginHome {
  if (isCheckout(project)) throw new UserError('In a checkout, use npm run create-plugin');
  return {
    folder: join(project, 'plugins'),
    dialect: 'project',
    takenNames: builtInPluginNames(),
    importPackage: async (name) => evaluatePlugin(await bundlePlugin(project, name)),
    advice: 'A running "runnel dev" has it now. "runnel start" picks it up when it is next started.',
    testCommand: () => 'npx runnel test',
  };
}
