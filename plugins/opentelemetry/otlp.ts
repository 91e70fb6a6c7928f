import { ActionError, type PluginHost, percentDecoded, type Settings } from '../_sdk/index.ts';

// OTLP over HTTP, in its JSON encoding: ids are hex, enums are numbers, and times are text.

const KIND_INTERNAL = 1;
const STATUS_ERROR = 2;

type Attributes = Record<string, string | number | null | undefined>;

export interface SpanFacts {
  traceId: string;
  spanId: string;
  parentSpanId?: string;
  name: string;
  /** In milliseconds. */
  from: number;
  to: number;
  attributes?: Attributes;
  failure?: string;
  links?: { traceId: string; spanId: string }[];
}

export const toHex = (bytes: Uint8Array) => [...bytes].map((byte) => byte.toString(16).padStart(2, '0')).join('');
export const randomId = (bytes: number) => toHex(crypto.getRandomValues(new Uint8Array(bytes)));

const toNanoseconds = (milliseconds: number) => `${Math.round(milliseconds)}000000`;

function toKeyValues(attributes: Attributes) {
  return Object.entries(attributes).flatMap(([key, value]) => {
    if (value === undefined || value === null) return [];
    return [{ key, value: typeof value === 'number' ? { intValue: value } : { stringValue: value } }];
  });
}

export function toSpan({ from, to, attributes = {}, failure, ...identity }: SpanFacts) {
  return {
    ...identity,
    kind: KIND_INTERNAL,
    startTimeUnixNano: toNanoseconds(from),
    endTimeUnixNano: toNanoseconds(to),
    attributes: toKeyValues(attributes),
    status: failure === undefined ? {} : { code: STATUS_ERROR, message: failure },
  };
}

export const isConfigured = (settings: Settings) => Boolean(settings.RUNNEL_OTLP_ENDPOINT?.trim());

/** `name=value,name=value`, percent-encoded, as in OpenTelemetry's own variable. */
function headersOf(settings: Settings): Record<string, string> {
  const pairs = (settings.RUNNEL_OTLP_HEADERS ?? '').matchAll(/([^=,]+)=([^,]*)/g);
  return Object.fromEntries([...pairs].map(([, name = '', value = '']) => [name.trim(), percentDecoded(value)]));
}

export async function exportSpans({ settings, http }: PluginHost, spans: ReturnType<typeof toSpan>[]): Promise<void> {
  const base = settings.RUNNEL_OTLP_ENDPOINT?.trim().replace(/(\/v1\/traces)?\/*$/, '');
  const resource = { attributes: toKeyValues({ 'service.name': settings.RUNNEL_OTLP_SERVICE_NAME || 'runnel' }) };
  const response = await http().send({
    url: `${base}/v1/traces`,
    headers: headersOf(settings),
    json: { resourceSpans: [{ resource, scopeSpans: [{ scope: { name: 'runnel' }, spans }] }] },
    // The answer's body is left unread, since it may quote the headers.
    accept: () => true,
  });
  await response.body?.cancel();
  if (!response.ok) throw new ActionError(`The collector answered ${response.status}`);
}
