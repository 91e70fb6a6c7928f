import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { createServer } from 'vite';
import { admitPlugins } from '../../plugins/_sdk/admission.ts';
import { messageOf } from '../../plugins/_sdk/errors.ts';
import type { Plugin } from '../../plugins/_sdk/plugin.ts';

/** Loads each folder by itself, through Vite as the build does, so that one that throws hides no other. */
export async function discoverPlugins(directory: string): Promise<ReturnType<typeof admitPlugins>> {
  const folders = readdirSync(directory)
    .filter((name) => !/^[_.]|^node_modules$/.test(name) && statSync(join(directory, name)).isDirectory())
    .sort();
  const vite = await createServer({
    root: directory,
    configFile: false,
    logLevel: 'silent',
    server: { middlewareMode: true, ws: false, watch: null },
    optimizeDeps: { noDiscovery: true },
  });
  const loaded: Record<string, unknown> = {};
  const unloadable = new Map<string, string[]>();
  for (const folder of folders) {
    const entry = join(directory, folder, 'index.ts');
    if (!existsSync(entry)) {
      unloadable.set(folder, ['it has no index.ts. Start its name with _ if it is not a plugin']);
      continue;
    }
    try {
      loaded[folder] = (await vite.ssrLoadModule(entry)).default;
    } catch (error) {
      unloadable.set(folder, [`it cannot be loaded: ${stripVTControlCharacters(messageOf(error)).trim()}`]);
    }
  }
  await vite.close();
  const { plugins, refused } = admitPlugins(loaded);
  return { plugins, refused: new Map([...unloadable, ...refused]) };
}

/** A line for each kind of thing that a plugin brings. */
export function describePlugin(plugin: Plugin): string[] {
  const parts = {
    actions: plugin.actions?.map(({ slug }) => `${plugin.name}/${slug}`),
    connections: plugin.connections?.map(({ type }) => type),
    'webhook schemes': plugin.webhookSchemes?.map(({ name }) => name),
    starters: plugin.starters?.map(({ slug }) => slug),
    routes: plugin.routes?.map(
      ({ method, path, access }) => `${method.toUpperCase()} /plugins/${plugin.name}${path} (${access})`,
    ),
    hooks: [plugin.interceptors?.length ? 'interceptor' : [], plugin.codec ? 'codec' : []].flat(),
  };
  return Object.entries(parts).flatMap(([kind, names]) => (names?.length ? `${kind}: ${names.join(', ')}` : []));
}
