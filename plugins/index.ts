import { admitPlugins } from './_sdk/admission.ts';
import type { Plugin } from './_sdk/index.ts';
import { projectPlugins } from './project.ts';

/** Every folder with an index.ts is a plugin. Folders that start with _ are not. */
const modules = import.meta.glob<{ default?: unknown }>(['./*/index.ts', '!./_*/**'], { eager: true });

const exportsByFolder: Record<string, unknown> = Object.fromEntries(
  Object.entries(modules).map(([path, module]) => [path.split('/')[1], module.default]),
);

// A project's own plugin wins, so that its workflows outlast a release that brings a plugin of the same name.
for (const [folder, load] of Object.entries(projectPlugins)) {
  try {
    exportsByFolder[folder] = load();
  } catch (error) {
    console.error(`The plugin in plugins/${folder} threw as it loaded`, error);
  }
}

const admitted = admitPlugins(exportsByFolder);

for (const [folder, problems] of admitted.refused)
  console.error(`The plugin in plugins/${folder} was refused: ${problems.join('; ')}`);

export const plugins: readonly Plugin[] = admitted.plugins;
