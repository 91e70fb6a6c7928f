import type { Action } from './action.ts';
import type { Codec } from './codec.ts';
import type { ConnectionType } from './connection.ts';
import type { Interceptor } from './interceptor.ts';
import type { PluginRoute } from './route.ts';
import type { Trigger } from './trigger.ts';
import type { WebhookScheme } from './webhook.ts';

/** A workflow that the gallery offers to start from. */
export interface Starter {
  /** Permanent, and unique within the plugin. */
  slug: string;
  name: string;
  description: string;
  /** A workflow document. */
  document: Record<string, unknown>;
}

export interface Plugin {
  /** Permanent, and the name of the plugin's folder. */
  name: string;
  label: string;
  /** Words that a search finds all of its actions by: `['spreadsheet', 'excel']`. */
  keywords?: readonly string[];
  /** An SVG document. It is shown as a one-colour mask, so only its shape counts. */
  icon?: string;
  connections?: readonly ConnectionType<unknown>[];
  actions?: readonly Action[];
  triggers?: readonly Trigger[];
  webhookSchemes?: readonly WebhookScheme[];
  starters?: readonly Starter[];
  routes?: readonly PluginRoute[];
  interceptors?: readonly Interceptor[];
  codec?: Codec;
}

export const definePlugin = (plugin: Plugin) => plugin;
