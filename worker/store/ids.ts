import { createHash, timingSafeEqual } from 'node:crypto';

const ALPHABET = '0123456789abcdefghjkmnpqrstvwxyz';
const ID_LENGTH = 24;

const spell = (bytes: Uint8Array) => Array.from(bytes.subarray(0, ID_LENGTH), (byte) => ALPHABET[byte % 32]).join('');
const sha256 = (text: string) => createHash('sha256').update(text).digest();

/** 120 random bits. */
export const randomId = () => spell(crypto.getRandomValues(new Uint8Array(ID_LENGTH)));

/** The same id for the same parts, which is how a repeated event finds the run that it already started. */
export const derivedId = (...parts: (string | number)[]) => spell(sha256(JSON.stringify(parts)));

/** What is stored of a key or a link's token. better-auth hashes keys the same way. */
export const hashOfToken = (token: string) => sha256(token).toString('base64url');

/** Compares in constant time, whatever the lengths. */
export const isSameSecret = (given: string, expected: string) => timingSafeEqual(sha256(given), sha256(expected));
