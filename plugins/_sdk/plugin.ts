import type { Action } from './action.ts';
import type { ConnectionType } from './connection.ts';
import type { WebhookScheme } from './webhook.ts';

export interface Plugin {
  /** Permanent, and the name of the plugin's folder. */
  name: string;
  label: string;
  /** An SVG document. It is shown as a one-colour mask, so only its shape counts. */
  icon?: string;
  connections?: readonly ConnectionType<unknown>[];
  actions?: readonly Action[];
  webhookSchemes?: readonly WebhookScheme[];
}

export const definePlugin = (plugin: Plugin) => plugin;
