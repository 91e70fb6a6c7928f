import { exportJWK, generateKeyPair, SignJWT, UnsecuredJWT } from 'jose';
import { expect, test } from 'vitest';
import { publish } from '../../testing/app.ts';
import { fakeService } from '../../testing/service.ts';
import { deliver, echo, logWith } from '../testing/hooks.ts';

const now = () => Math.floor(Date.now() / 1000);
const claims = () => ({ iss: 'https://issuer.test', aud: ['other', 'runnel'], exp: now() + 600 });
const trusting = (service) =>
  publish(echo({ auth: 'jwt', jwksUrl: `${service.url}/keys`, issuer: 'https://issuer.test', audience: 'runnel' }));
const sendToken = (id, token) => deliver(id, '', { authorization: `Bearer ${token}` });
const sign = (key, changes, header) =>
  new SignJWT({ ...claims(), ...changes }).setProtectedHeader({ alg: 'ES256', kid: 'k1', ...header }).sign(key);

test("a JWT needs the issuer's key, the issuer, the audience and an expiry", async () => {
  const [{ publicKey, privateKey }, stranger] = [await generateKeyPair('ES256'), await generateKeyPair('ES256')];
  const key = { ...(await exportJWK(publicKey)), kid: 'k1' };
  const issuer = fakeService(() => ({ keys: [key] }));
  const id = await trusting(issuer);
  expect((await sendToken(id, await sign(privateKey))).status).toBe(200);

  for (const [token, reason] of [
    [await sign(privateKey, { iss: 'https://other.test' }), /"iss"/],
    [await sign(privateKey, { aud: 'other' }), /"aud"/],
    [await sign(privateKey, { exp: now() - 600 }), /"exp"/],
    [await sign(privateKey, { exp: undefined }), /"exp"/],
    [await sign(stranger.privateKey), /signature/],
    [await sign(privateKey, {}, { kid: 'k2' }), /no applicable key/],
    [await sign(new TextEncoder().encode(JSON.stringify(key)), {}, { alg: 'HS256' }), /"alg"/],
    [new UnsecuredJWT(claims()).encode(), /"alg"/],
    ['nonsense', /not valid/],
  ]) {
    const { status, json } = await sendToken(id, token);
    expect([status, json.error.message]).toEqual([401, expect.stringMatching(reason)]);
  }
  expect(issuer.calls).toHaveLength(1);
});

test('keys that cannot be fetched give 503, with the cause in the log alone', async () => {
  const id = await trusting(fakeService(() => new Response('internal detail', { status: 500 })));
  const { status, text } = await sendToken(id, await sign((await generateKeyPair('ES256')).privateKey));
  expect(status).toBe(503);
  expect(text).not.toContain('internal detail');
  expect((await logWith(1, id))[0].reason).toContain('internal detail');
});
