import type { JSONWebKeySet } from 'jose';
import { defineWebhookScheme, field, type Http, WebhookRefusal, z } from '../_sdk/index.ts';
import { requireHeader } from './checks.ts';
import { headerField, withoutBearer } from './token.ts';

const KEYS_FRESH_MS = 10 * 60_000;
/** A token with an unknown key id fetches the keys again, but no more often than this, since anyone can send one. */
const REFETCH_MS = 30_000;
const CLOCK_TOLERANCE_SECONDS = 60;

const keySetSchema = z.object({ keys: z.array(z.looseObject({ kty: z.string(), kid: z.string().optional() })) });
const keySets = new Map<string, { fetchedAt: number; keySet: JSONWebKeySet }>();

async function loadKeys(http: () => Http, url: string, keyId: string | undefined): Promise<JSONWebKeySet> {
  const known = keySets.get(url);
  const hasKey = known?.keySet.keys.some(({ kid }) => kid === keyId);
  if (known && Date.now() - known.fetchedAt < (hasKey ? KEYS_FRESH_MS : REFETCH_MS)) return known.keySet;
  const keySet = await http().json({ url }, keySetSchema);
  keySets.set(url, { fetchedAt: Date.now(), keySet });
  return keySet;
}

export const jwt = defineWebhookScheme({
  name: 'jwt',
  label: 'JWT, checked against a JWKS',
  needsSecret: false,
  signsBody: false,
  settings: z.object({
    jwksUrl: z.url({ protocol: /^https?$/ }).meta({
      title: 'JWKS address',
      examples: ['https://token.actions.githubusercontent.com/.well-known/jwks'],
    }),
    issuer: field.text('Issuer', { description: 'What the "iss" claim must be' }).min(1),
    audience: field.text('Audience', { description: 'What the "aud" claim must be, or include' }).min(1),
    header: headerField,
  }),
  credentialHeaders: ({ header }) => [header],
  async verify(request) {
    const { jwksUrl, issuer, audience, header } = request.settings;
    const token = withoutBearer(requireHeader(request, header));
    const [{ createLocalJWKSet }, { JOSEError }, { jwtVerify }] = await Promise.all([
      import('jose/jwks/local'),
      import('jose/errors'),
      import('jose/jwt/verify'),
    ]);
    try {
      await jwtVerify(
        token,
        async (about) => createLocalJWKSet(await loadKeys(request.http, jwksUrl, about.kid))(about),
        {
          issuer,
          audience,
          requiredClaims: ['exp'],
          currentDate: new Date(request.now),
          clockTolerance: CLOCK_TOLERANCE_SECONDS,
        },
      );
    } catch (error) {
      throw error instanceof JOSEError ? new WebhookRefusal(`The JWT is not valid: ${error.message}`) : error;
    }
  },
});
