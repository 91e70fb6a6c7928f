/** Carries a key of this instance, with which `runnel listen` vouches for a delivery that another instance verified. */
export const RELAY_KEY_HEADER = 'runnel-relay-key';

const CREDENTIAL =
  /(^|[-_])(authorization|authentication|auth|cookie|token|secret|password|passwd|credentials?|jwt|(api|access|secret|auth|private|subscription|functions|relay|webhook)[-_]?key)([-_]|$)/;
const SIGNATURE = /signature|hmac/;

/** The headers that may be stored. Signatures stay, since a relayed delivery has to pass its check again. */
export function withoutCredentials(headers: Headers, named: readonly string[]): [string, string][] {
  const own = named.map((name) => name.toLowerCase());
  return [...headers].filter(([name]) => !CREDENTIAL.test(name) && !own.includes(name));
}

/** The headers that a run sees. A signature could be used to send its request again, so those go too. */
export const headersForRun = (stored: [string, string][]) =>
  Object.fromEntries(stored.filter(([name]) => !SIGNATURE.test(name)));
