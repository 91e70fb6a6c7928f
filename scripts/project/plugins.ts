import { pluginNamesIn } from './folder.ts';
import type { ProjectPlugins } from './load.ts';

/** Loads a project's plugins and says how that went. Undefined when it has none, and then no bundler is loaded. */
export async function prepareProjectPlugins(project: string): Promise<ProjectPlugins | undefined> {
  const names = pluginNamesIn(project);
  if (names.length === 0) return undefined;
  const plugins = await (await import('./load.ts')).loadPlugins(project, names);
  for (const notice of plugins.notices) console.error(notice);
  for (const fault of plugins.faults) console.error(fault);
  return plugins;
}
