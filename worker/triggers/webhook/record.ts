import { Buffer } from 'node:buffer';
import type { Env } from '../../store/bindings.ts';
import type { DeliveryRow } from '../../store/deliveries.ts';
import { putObject } from '../../store/objects.ts';
import type { KeptRequest } from '../../store/schema/triggers.ts';
import { Refusal } from '../../workflow/refusal.ts';
import { declaredSize, openObject } from '../body/raw.ts';
import type { EntryDetails, Intake } from '../delivery/intake.ts';
import { objectKeyOf } from '../delivery/objects.ts';

/** A larger body goes to R2. D1 is small on the Free plan, and a full database stops everything. */
export const ROW_BYTES = 16 * 1024;

/** A request as the log keeps it. A large body is stored only if its sender was verified. */
export async function recordRequest(
  intake: Intake,
  { headers, verified }: Pick<KeptRequest, 'headers' | 'verified'>,
): Promise<Pick<EntryDetails, 'request' | 'body'>> {
  const { raw, arrival } = intake;
  const { method, url } = arrival.request;
  const size = raw?.size ?? declaredSize(arrival.request) ?? null;
  const request = { method, query: new URL(url).search, headers, size, verified };
  if (!raw) return { request: { ...request, kept: 'no' } };
  if ('bytes' in raw) {
    if (raw.size <= ROW_BYTES) {
      return { request: { ...request, kept: 'row' }, body: Buffer.from(raw.bytes).toString('base64') };
    }
    if (!verified) return { request: { ...request, kept: 'no' } };
    await putObject(arrival.env.FILES, objectKeyOf(intake, 'body'), raw.bytes);
  }
  return { request: { ...request, kept: 'object' } };
}

/** The exact bytes that were sent. */
export async function openRecordedBody(env: Env, row: DeliveryRow): Promise<Uint8Array | ReadableStream> {
  if (row.request?.kept === 'row') return Buffer.from(row.body ?? '', 'base64');
  if (row.request?.kept === 'object') return openObject(env.FILES, objectKeyOf(row, 'body'));
  throw new Refusal('conflict', "This delivery's body was not kept. Have its sender send it again");
}
