import { Buffer } from 'node:buffer';
import { createHash, createHmac, type Hash, type Hmac } from 'node:crypto';
import { defineAction, defineConnection, type FileReference, type Files, field, z } from '../_sdk/index.ts';
import { sourceField } from './source.ts';

const KEY_PATTERNS = { text: /^/, hex: /^([0-9a-f]{2})+$/i, base64: /^[\w+/-]{2,}={0,2}$/ };

export const signingKey = defineConnection({
  type: 'signing-key',
  label: 'Signing key',
  description: 'The secret that an HMAC is made with',
  fields: z
    .object({
      key: field.secret('Key'),
      encoding: field.select('The key is written as', ['text', 'hex', 'base64']).default('text'),
    })
    // Decoding would drop the rest of such a key in silence.
    .refine(({ key, encoding }) => KEY_PATTERNS[encoding].test(key), {
      path: ['key'],
      message: 'The key is not written in that encoding',
    }),
});

const input = z.object({
  source: sourceField('Text or file').meta({ description: 'Text is taken as UTF-8' }),
  algorithm: field.select('Algorithm', ['sha256', 'sha384', 'sha512', 'sha1', 'md5']).default('sha256'),
  encoding: field.select('Write it as', ['hex', 'base64', 'base64url']).default('hex'),
});
const output = z.object({ hash: z.string() });

async function digest(hasher: Hash | Hmac, source: string | FileReference, files: Files): Promise<Buffer> {
  if (typeof source === 'string') hasher.update(source);
  else for await (const chunk of await files.open(source)) hasher.update(chunk);
  return hasher.digest();
}

export const hash = defineAction({
  slug: 'hash',
  label: 'Hash',
  description: 'Gives the hash of text, or of a file of any size',
  keywords: ['sha256', 'md5', 'checksum', 'digest', 'crypto', 'fingerprint'],
  input,
  output,
  effect: false,
  run: async ({ source, algorithm, encoding }, { files }) => ({
    hash: (await digest(createHash(algorithm), source, files)).toString(encoding),
  }),
});

export const hmac = defineAction({
  slug: 'hmac',
  label: 'Sign with HMAC',
  description: 'Signs text or a file with a secret key',
  keywords: ['signature', 'crypto', 'sha256'],
  connection: signingKey,
  input,
  output,
  effect: false,
  async run({ source, algorithm, encoding }, { files, connection }) {
    const key = Buffer.from(connection.key, connection.encoding === 'text' ? 'utf8' : connection.encoding);
    return { hash: (await digest(createHmac(algorithm, key), source, files)).toString(encoding) };
  },
});
