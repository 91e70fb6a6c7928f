import {
  charsetOf,
  decodeText,
  parseJson,
  type WebhookContext,
  WebhookRefusal,
  type WebhookScheme,
} from '../../../plugins/_sdk/index.ts';
import { outboundFor } from '../../engine/outbound/guard.ts';
import { pluginHost } from '../../engine/registry/plugin-host.ts';
import { openConnection } from '../../store/connections.ts';
import { valueAt } from '../../workflow/json.ts';
import { limits } from '../../workflow/limits.ts';
import { Refusal } from '../../workflow/refusal.ts';
import type { Intake } from '../delivery/intake.ts';
import type { WebhookSettings } from './settings.ts';

export type SchemeContext = WebhookContext<Record<string, unknown>>;

function peekAt(bytes: Uint8Array, headers: Headers): unknown {
  try {
    const text = decodeText(bytes, charsetOf(headers.get('content-type')));
    return /^\s*\{/.test(text) ? parseJson(text, limits.valueDepth) : Object.fromEntries(new URLSearchParams(text));
  } catch {
    // Reading the body proper will say what is wrong with it.
    return undefined;
  }
}

async function loadSecrets({ arrival, target }: Intake): Promise<string[]> {
  const name = target.node.connection ?? '';
  const connection = await openConnection(arrival.env, target.workspaceId, name);
  const secrets = connection?.type === 'webhook-secret' ? connection.secrets.secrets : undefined;
  if (Array.isArray(secrets)) return secrets.map(String);
  // Not a 401: the sender did nothing wrong, and should try again once this is mended.
  throw new Refusal('unavailable', `The trigger needs a connection "${name}" of type webhook-secret, and has none`);
}

/** What a scheme is handed, less the secrets, which only verifying needs. */
export async function contextFor(intake: Intake, { scheme, schemeSettings }: WebhookSettings): Promise<SchemeContext> {
  const { env, request } = intake.arrival;
  const { headers } = request;
  const raw = scheme?.signsBody ? await intake.readBody() : undefined;
  const body = raw && 'bytes' in raw ? raw.bytes : new Uint8Array();
  let fields: unknown;
  return {
    headers,
    body,
    secrets: [],
    settings: schemeSettings,
    now: intake.receivedAt,
    field(name) {
      fields ??= peekAt(body, headers);
      return valueAt(fields, [name]);
    },
    http: pluginHost(env, outboundFor(env).fetch).http,
  };
}

export async function verify(intake: Intake, scheme: WebhookScheme, context: SchemeContext): Promise<void> {
  const secrets = scheme.needsSecret ? await loadSecrets(intake) : [];
  try {
    await scheme.verify({ ...context, secrets });
  } catch (error) {
    if (error instanceof WebhookRefusal) throw new Refusal('unauthorized', error.message);
    // The cause can quote another service, so the log gets it and the sender does not.
    throw Object.assign(new Refusal('unavailable', 'The request could not be verified just now'), { cause: error });
  }
}
