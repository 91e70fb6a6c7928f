import { type JsonObject, valueAt } from '../json.ts';
import { type Credential, connectionFor } from './credentials.ts';
import { type SuggestedConnection, withoutUnset } from './draft.ts';
import { entriesOf, listOf, type OpenApiDocument, textOf } from './openapi-document.ts';

interface Security {
  connection?: SuggestedConnection;
  /** The headers and parameters that the connection sends, in lower case. */
  names: string[];
  note?: string;
}

function credentialFor(scheme: JsonObject): Credential | undefined {
  const name = textOf(scheme.name);
  if (scheme.type === 'apiKey' && name)
    return { in: scheme.in === 'query' ? 'query' : 'header', name: scheme.in === 'cookie' ? 'Cookie' : name };
  const kind = scheme.type === 'http' ? textOf(scheme.scheme)?.toLowerCase() : scheme.type;
  if (kind === 'basic') return { in: 'header', name: 'Authorization', scheme: 'basic' };
  const isToken = kind === 'bearer' || kind === 'oauth2' || kind === 'openIdConnect';
  return isToken ? { in: 'header', name: 'Authorization', scheme: 'bearer' } : undefined;
}

function oauthFor(
  { flows }: JsonObject,
  scopes: unknown,
  baseUrl: string | undefined,
): SuggestedConnection | undefined {
  const flow = ['authorizationCode', 'clientCredentials'].find((name) => valueAt(flows, [name, 'tokenUrl']));
  if (!flow) return undefined;
  function address(key: string): string | undefined {
    const written = textOf(valueAt(flows, [flow ?? '', key]));
    return written && URL.parse(written, baseUrl)?.href;
  }
  const values = {
    baseUrl,
    grant: flow === 'authorizationCode' ? 'authorization-code' : 'client-credentials',
    authorizeUrl: address('authorizationUrl'),
    tokenUrl: address('tokenUrl'),
    scopes: listOf(scopes).join(' ') || undefined,
  };
  return { type: 'oauth2', values: withoutUnset(values) };
}

/** The first of an operation's ways to authenticate that a connection can follow. */
export function readSecurity(document: OpenApiDocument, operation: JsonObject, baseUrl: string | undefined): Security {
  const ways = listOf(operation.security ?? document.root.security)
    .map(entriesOf)
    .filter((way) => way.length > 0);
  for (const way of ways) {
    const schemes = way.map(([name]) =>
      document.resolve(valueAt(document.root, ['components', 'securitySchemes', name])),
    );
    const credentials = schemes.flatMap((scheme) => credentialFor(scheme) ?? []);
    if (credentials.length < schemes.length) continue;
    const oauth = schemes.length === 1 ? oauthFor(schemes[0] ?? {}, way[0]?.[1], baseUrl) : undefined;
    return {
      connection: oauth ?? connectionFor(credentials, baseUrl),
      names: credentials.map(({ name }) => name.toLowerCase()),
    };
  }
  const note =
    ways.length > 0
      ? 'No connection can authenticate in the way that the document names'
      : 'The document names no authentication for this operation. If the service needs a key, choose a connection';
  return { names: [], note };
}
