import { z } from '../_sdk/index.ts';

const keyFile = z.object({
  type: z.literal('service_account'),
  client_email: z.string().min(1),
  private_key: z.string().includes('BEGIN PRIVATE KEY'),
  private_key_id: z.string().optional(),
});

/** Reads the JSON file that Google gives as a service account's key. Undefined for anything else. */
export function readKeyFile(text = '') {
  try {
    return keyFile.parse(JSON.parse(text));
  } catch {
    return undefined;
  }
}
