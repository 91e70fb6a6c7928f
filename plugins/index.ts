import { admitPlugins } from './_sdk/admission.ts';
import type { Plugin } from './_sdk/index.ts';

/** Every folder with an index.ts is a plugin. Folders that start with _ are not. */
const modules = import.meta.glob<{ default?: unknown }>(['./*/index.ts', '!./_*/**'], { eager: true });

const admitted = admitPlugins(
  Object.fromEntries(Object.entries(modules).map(([path, module]) => [path.split('/')[1], module.default])),
);

for (const [folder, problems] of admitted.refused)
  console.error(`The plugin in plugins/${folder} was refused: ${problems.join('; ')}`);

export const plugins: readonly Plugin[] = admitted.plugins;
