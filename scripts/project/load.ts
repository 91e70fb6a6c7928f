import { admitPlugins } from '../../plugins/_sdk/admission.ts';
import { type Bundle, bundlePlugin, PluginFault } from './bundle.ts';
import { evaluatePlugin } from './evaluate.ts';
import { builtInPluginNames } from './folder.ts';
import { workerModule } from './worker-module.ts';

export interface ProjectPlugins {
  /** The Worker's module, with every plugin that loaded. */
  module: string;
  /** Lines for the terminal. */
  notices: string[];
  faults: string[];
}

/** Bundles and checks each plugin by itself, so that a broken one hides no other. */
export async function loadPlugins(project: string, names: string[]): Promise<ProjectPlugins> {
  const bundles = new Map<string, Bundle>();
  const exportsByName: Record<string, unknown> = {};
  const faults: string[] = [];
  const refuse = (name: string, reason: string) => {
    bundles.delete(name);
    faults.push(`The plugin "${name}" was not loaded:\n${reason.replace(/^/gm, '  ')}`);
  };

  for (const name of names) {
    try {
      const bundle = await bundlePlugin(project, `./plugins/${name}/index.ts`);
      exportsByName[name] = evaluatePlugin(bundle);
      bundles.set(name, bundle);
    } catch (error) {
      if (!(error instanceof PluginFault)) throw error;
      refuse(name, error.message);
    }
  }
  for (const [name, problems] of admitPlugins(exportsByName).refused)
    refuse(name, problems.map((problem) => `plugins/${name}/index.ts: ${problem}`).join('\n'));

  const replacing = builtInPluginNames().filter((name) => bundles.has(name));
  const notices = [
    ...(bundles.size > 0 ? [`Plugins of this project: ${[...bundles.keys()].join(', ')}`] : []),
    ...replacing.map((name) => `plugins/${name} takes the place of the built-in plugin of that name`),
  ];
  return { module: workerModule(project, bundles), notices, faults };
}
