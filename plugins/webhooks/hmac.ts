import { Buffer } from 'node:buffer';
import { defineWebhookScheme, field, readTime, type WebhookContext, z } from '../_sdk/index.ts';
import { requireFresh, requireHeader, requireSignature } from './checks.ts';

const BODY = '{body}';
const TIMESTAMP = '{timestamp}';
/** `{timestamp}`, or the name of a header. */
const PLACEHOLDER = /\{([\w-]+)\}/g;

const headerName = (title: string, description: string) =>
  field
    .text(title, { description })
    .regex(/^[\w!#$%&'*+.^`|~-]+$/, "Write the header's name alone, such as X-Signature");

const settings = z
  .object({
    signatureHeader: headerName('Signature header', 'The header that carries the signature').default('X-Signature'),
    signaturePrefix: field
      .text('Before the signature', { description: 'Text that the header has in front of it', example: 'sha256=' })
      .optional(),
    hash: field.select('Hash', ['sha256', 'sha1', 'sha384', 'sha512']).default('sha256'),
    signatureEncoding: field.select('Signature encoding', ['hex', 'base64']).default('hex'),
    signedText: field
      .text('Signed text', {
        description: 'Write {body} once. {timestamp} is the signed time, and any other name in braces is a header',
        group: 'More about the signature',
      })
      .refine((text) => text.split(BODY).length === 2, `It must hold ${BODY} once`)
      .default(BODY),
    timestampHeader: headerName('Timestamp header', "Where {timestamp} is, if not in the signature's header")
      .optional()
      .meta({ group: 'More about the signature' }),
    timestampPrefix: field
      .text('Before the timestamp', { example: 't=', group: 'More about the signature' })
      .optional(),
    secretEncoding: field
      .select('The secret is', ['text', 'base64', 'hex'], { group: 'More about the signature' })
      .default('text'),
  })
  .check(({ value: { signedText, timestampHeader, timestampPrefix }, issues }) => {
    const isNamed = Boolean(timestampHeader || timestampPrefix);
    if (isNamed === signedText.includes(TIMESTAMP)) return;
    const message = isNamed
      ? `It must hold ${TIMESTAMP}, since a time that is not signed proves nothing`
      : `It holds ${TIMESTAMP}, so say where that is with "timestampHeader" or "timestampPrefix"`;
    issues.push({ code: 'custom', path: ['signedText'], message, input: signedText });
  });

type Delivery = WebhookContext<z.output<typeof settings>>;

/** The values that follow `prefix` in a header such as `t=1,v1=ab,v1=cd`. Without a prefix, all of them. */
function valuesIn(header: string, prefix = ''): string[] {
  const start = prefix.trim().replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  return Array.from(
    header.matchAll(new RegExp(`(?:^|[,;\\s])${start}\\s*"?([^,;\\s"]+)`, 'g')),
    ([, value = '']) => value,
  );
}

function timestampOf(request: Delivery): string {
  const { signatureHeader, timestampHeader = signatureHeader, timestampPrefix } = request.settings;
  const header = requireHeader(request, timestampHeader);
  return timestampPrefix ? (valuesIn(header, timestampPrefix)[0] ?? '') : header;
}

/** Senders differ in their base64's alphabet and padding. */
const asPlainBase64 = (text: string) =>
  text
    .replaceAll('-', '+')
    .replaceAll('_', '/')
    .padEnd(Math.ceil(text.length / 4) * 4, '=');

/** Decoding stops at the first wrong character, which could leave a key short enough to guess. */
function decodeSecret(secret: string, encoding: 'text' | 'base64' | 'hex'): Uint8Array {
  if (encoding === 'text') return Buffer.from(secret);
  const isValid = encoding === 'hex' ? /^([0-9a-f]{2})+$/i.test(secret) : /^[\w+/-]+={0,2}$/.test(secret);
  return isValid ? Buffer.from(secret, encoding) : new Uint8Array();
}

export const hmac = defineWebhookScheme({
  name: 'hmac',
  label: 'Other HMAC signature',
  needsSecret: true,
  signsBody: true,
  settings,
  verify(request) {
    const { signatureHeader, signaturePrefix, hash, signatureEncoding, signedText, secretEncoding } = request.settings;
    const given = valuesIn(requireHeader(request, signatureHeader), signaturePrefix);
    const fill = (text: string) =>
      text.replace(PLACEHOLDER, (whole, name: string) =>
        whole === TIMESTAMP ? timestampOf(request) : requireHeader(request, name),
      );
    // A field of one line cannot hold a line break, which several senders sign.
    const [prefix, suffix] = signedText.replaceAll('\\n', '\n').split(BODY).map(fill);
    requireSignature(request, signatureEncoding === 'hex' ? given : given.map(asPlainBase64), {
      algorithm: hash,
      encoding: signatureEncoding,
      prefix,
      suffix,
      keyOf: (secret) => decodeSecret(secret, secretEncoding),
    });
    if (signedText.includes(TIMESTAMP)) requireFresh(request, (readTime(timestampOf(request)) ?? Number.NaN) / 1000);
  },
});
