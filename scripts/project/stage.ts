import { cpSync, existsSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PROJECT_MODULE, paths } from '../environment/paths.ts';
import { UserError } from '../environment/user-error.ts';
import { isCheckout } from './folder.ts';
import { prepareProjectPlugins } from './plugins.ts';

/** What the Worker cannot run without, as it was built. */
const FIXED_SETTINGS = [
  'main',
  'assets',
  'durable_objects',
  'migrations',
  'triggers',
  'compatibility_date',
  'compatibility_flags',
  'no_bundle',
  'rules',
  'env',
];
/** Lists whose first entry is Runnel's own binding. A project's entry for that binding adds to it. */
const SHARED_LISTS = ['d1_databases', 'r2_buckets'];

type Settings = Record<string, unknown>;
type Binding = { binding: string };

async function readProjectSettings(project: string): Promise<Settings> {
  const file = join(project, 'wrangler.jsonc');
  if (isCheckout(project) || !existsSync(file)) return {};
  const { experimental_readRawConfig: readRawConfig } = await import('wrangler');
  let settings: Settings;
  try {
    settings = { ...readRawConfig({ config: file }).rawConfig };
  } catch (error) {
    throw new UserError(`${file} cannot be read: ${(error as Error).message}`);
  }
  const fixed = FIXED_SETTINGS.filter((name) => name in settings);
  if (fixed.length > 0) throw new UserError(`Runnel sets ${fixed.join(', ')} itself. Remove that from ${file}`);
  return settings;
}

function merge(built: Settings, own: Settings): Settings {
  const merged = { ...built, ...own };
  for (const list of SHARED_LISTS) {
    const [[first], added] = [built[list] as [Binding], (own[list] ?? []) as Binding[]];
    const isFirst = ({ binding }: Binding) => binding === first.binding;
    merged[list] = [{ ...first, ...added.find(isFirst) }, ...added.filter((entry) => !isFirst(entry))];
  }
  return merged;
}

/** Copies the built Worker to a new folder, with a project's plugins and the settings of its wrangler.jsonc. */
export async function stageWorker(project: string): Promise<string> {
  const plugins = await prepareProjectPlugins(project);
  if (plugins?.faults.length) throw new UserError('Nothing was deployed, since workflows may need that plugin');
  const config = merge(JSON.parse(readFileSync(paths.builtConfig, 'utf8')), await readProjectSettings(project));
  const assets = { ...(config.assets as object), directory: paths.builtEditor };

  const folder = mkdtempSync(join(tmpdir(), 'runnel-worker-'));
  cpSync(paths.builtWorker, folder, { recursive: true, filter: (path) => !path.endsWith('.map') });
  if (plugins) writeFileSync(join(folder, PROJECT_MODULE), plugins.module);
  // The code is not minified, and its maps are over half of Cloudflare's limit for them.
  writeFileSync(join(folder, 'wrangler.json'), JSON.stringify({ ...config, assets, upload_source_maps: false }));
  return folder;
}
