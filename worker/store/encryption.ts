import { Buffer } from 'node:buffer';
import { createCipheriv, createDecipheriv, hkdfSync, randomBytes } from 'node:crypto';

interface Key {
  id: string;
  bytes: Uint8Array;
}

const IV_BYTES = 12;
const TAG_BYTES = 16;
const keyrings = new Map<string, Key[]>();

function keysOf(keyring = ''): Key[] {
  let keys = keyrings.get(keyring);
  if (!keys) {
    const secrets = keyring.split(',').flatMap((secret) => secret.trim() || []);
    if (secrets.length === 0) throw new Error('There is no encryption key. Set RUNNEL_ENCRYPTION_KEY');
    keys = secrets.map((secret) => {
      const derive = (purpose: string, length: number) =>
        Buffer.from(hkdfSync('sha256', secret, 'runnel', purpose, length));
      return { id: derive('key id', 4).toString('hex'), bytes: derive('encryption', 32) };
    });
    keyrings.set(keyring, keys);
  }
  return keys;
}

const prefixOf = (key: Key) => `v1.${key.id}.`;

/** What text encrypted under each of the keyring's keys starts with, newest first. */
export const keyPrefixes = (keyring: string) => keysOf(keyring).map(prefixOf);

/** The keyring no longer holds the key that some text was encrypted under. */
export class MissingKey extends Error {}

/** AES-256-GCM under the keyring's first key. `owner` is authenticated, so the result opens for that owner alone. */
export function encrypt(keyring: string, text: string, owner: string): string {
  const [key] = keysOf(keyring) as [Key];
  const iv = randomBytes(IV_BYTES);
  const cipher = createCipheriv('aes-256-gcm', key.bytes, iv).setAAD(Buffer.from(owner));
  const sealed = Buffer.concat([iv, cipher.update(text, 'utf8'), cipher.final(), cipher.getAuthTag()]);
  return prefixOf(key) + sealed.toString('base64url');
}

export function decrypt(keyring: string, encrypted: string, owner: string): string {
  const [, keyId, payload = ''] = encrypted.split('.');
  const key = keysOf(keyring).find(({ id }) => id === keyId);
  if (!key) throw new MissingKey('It was encrypted under a key that has since been removed');
  const sealed = Buffer.from(payload, 'base64url');
  const decipher = createDecipheriv('aes-256-gcm', key.bytes, sealed.subarray(0, IV_BYTES));
  decipher.setAAD(Buffer.from(owner)).setAuthTag(sealed.subarray(-TAG_BYTES));
  return Buffer.concat([decipher.update(sealed.subarray(IV_BYTES, -TAG_BYTES)), decipher.final()]).toString('utf8');
}
