import { Buffer } from 'node:buffer';
import type { Env } from '../../store/bindings.ts';
import type { DeliveryRow } from '../../store/deliveries.ts';
import { putObject } from '../../store/objects.ts';
import type { KeptRequest } from '../../store/schema/triggers.ts';
import { Refusal } from '../../workflow/refusal.ts';
import { declaredSize, openObject } from '../body/raw.ts';
import type { EntryDetails, Intake } from '../delivery/intake.ts';
import { objectKeyOf } from '../delivery/objects.ts';
import { isSealing, seal, unseal } from '../sealed.ts';

/** A larger body goes to R2. D1 is small on the Free plan, and a full database stops everything. */
export const ROW_BYTES = 16 * 1024;

/** What follows /hooks/{workflow}/{node} in an address, as it was sent. */
export const pathUnderHook = (url: string) => new URL(url).pathname.replace(/^(\/[^/]*){3}/, '');

interface RequestHead {
  /** Under the webhook's address. It starts with a slash, or is empty. */
  path: string;
  /** With its question mark, or empty. */
  query: string;
  headers: [name: string, value: string][];
}

/** A large body is stored only if its sender was verified. */
async function keepBody(intake: Intake, verified: boolean): Promise<{ kept: KeptRequest['kept']; body?: string }> {
  const { raw, id, arrival } = intake;
  const { env } = arrival;
  if (!raw) return { kept: 'no' };
  if (!('bytes' in raw)) return { kept: 'object' };
  const sealed = () => seal(env, id, Buffer.from(raw.bytes).toString('base64'));
  if (raw.size <= ROW_BYTES) return { kept: 'row', body: await sealed() };
  if (!verified) return { kept: 'no' };
  await putObject(env.FILES, objectKeyOf(intake, 'body'), isSealing(env) ? await sealed() : raw.bytes);
  return { kept: isSealing(env) ? 'sealed-object' : 'object' };
}

/** A request as the log keeps it. */
export async function recordRequest(
  intake: Intake,
  headers: RequestHead['headers'],
  verified: boolean,
): Promise<Pick<EntryDetails, 'request' | 'body'>> {
  const { env, request } = intake.arrival;
  const head = JSON.stringify({
    path: pathUnderHook(request.url),
    query: new URL(request.url).search,
    headers,
  } satisfies RequestHead);
  const size = intake.raw?.size ?? declaredSize(request) ?? null;
  const { kept, body } = await keepBody(intake, verified);
  return { request: { method: request.method, head: await seal(env, intake.id, head), kept, size, verified }, body };
}

/** An entry that the first release logged has no path. */
export const readRecordedHead = async (env: Env, id: string, { head }: KeptRequest): Promise<RequestHead> => ({
  path: '',
  ...JSON.parse(await unseal(env, id, head)),
});

/** The exact bytes that were sent. */
export async function openRecordedBody(env: Env, row: DeliveryRow): Promise<Uint8Array | ReadableStream> {
  const kept = row.request?.kept ?? 'no';
  if (kept === 'no') throw new Refusal('conflict', "This delivery's body was not kept. Have its sender send it again");
  const object = kept === 'row' ? undefined : await openObject(env.FILES, objectKeyOf(row, 'body'));
  if (object && kept === 'object') return object;
  return Buffer.from(await unseal(env, row.id, row.body ?? (await new Response(object).text())), 'base64');
}
