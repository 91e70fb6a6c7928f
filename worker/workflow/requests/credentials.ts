import { type SuggestedConnection, withoutUnset } from './draft.ts';

/** A header or a query parameter that carries a secret. */
export interface Credential {
  in: 'header' | 'query';
  name: string;
  /** Missing where the source has a placeholder. */
  secret?: string;
  /** For the Authorization header. The secret of `basic` is the password. */
  scheme?: 'bearer' | 'basic';
  username?: string;
}

const SECRET_ENDING =
  /(^|[-_.]|api|app|access|auth|client|private|secret|session)(key|token|secret|password|passwd|pwd)$/;
const SECRET_NAME =
  /^(x-)?(authorization|auth|authentication|cookie|appid|sig|signature|jwt|session[-_]?id)$|-auth(orization)?$/;
/** These end like a secret's name, and are none. */
const ORDINARY_NAME =
  /idempoten|page|next|cursor|continu|sync|sort|partition|primary|project|issue|routing|dedup|websocket|public|^max/;

export function isSecretName(name: string): boolean {
  const words = name.replace(/([a-z])([A-Z])/g, '$1-$2').toLowerCase();
  return (SECRET_ENDING.test(words) || SECRET_NAME.test(words)) && !ORDINARY_NAME.test(words);
}

const toBase64 = (text: string) => btoa(String.fromCharCode(...new TextEncoder().encode(text)));

/** What is sent for a credential, which is empty while its secret is not known. */
function sentValue({ scheme, username, secret }: Credential): string {
  if (secret === undefined) return '';
  if (scheme === 'basic') return `Basic ${toBase64(username ? `${username}:${secret}` : `${secret}:`)}`;
  return scheme === 'bearer' ? `Bearer ${secret}` : secret;
}

function valuesFor(credentials: [Credential, ...Credential[]]): SuggestedConnection {
  const [{ scheme, name, secret, username, in: place }, ...others] = credentials;
  if (others.length > 0) {
    const lines = (wanted: Credential['in'], separator: string) =>
      credentials.flatMap((each) => (each.in === wanted ? each.name + separator + sentValue(each) : []));
    return { type: 'http-multiple', values: { headers: lines('header', ': '), query: lines('query', '=') } };
  }
  if (scheme === 'bearer') return { type: 'http-bearer', values: { token: secret } };
  if (scheme === 'basic') return { type: 'http-basic', values: { username, password: secret } };
  return { type: place === 'header' ? 'http-header' : 'http-query', values: { name, value: secret } };
}

/** The one connection that sends all these credentials. */
export function connectionFor(credentials: Credential[], baseUrl: string | undefined): SuggestedConnection | undefined {
  const [first, ...others] = credentials;
  if (!first) return undefined;
  const { type, values } = valuesFor([first, ...others]);
  return { type, values: withoutUnset({ baseUrl, ...values }) };
}
