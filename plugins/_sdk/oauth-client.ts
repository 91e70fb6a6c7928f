interface TokenEndpoint {
  tokenUrl: string;
  /** Separated by spaces. */
  scopes?: string;
}

interface RegisteredClient extends TokenEndpoint {
  clientId: string;
  /** Unset for a public client. */
  clientSecret?: string;
  /** Where the id and the secret go. `basic-encoded` percent-encodes them first, as the standard asks. */
  clientAuthentication?: 'body' | 'basic' | 'basic-encoded';
  /** For a provider that takes token requests as JSON, and not as a form. */
  sendsJson?: boolean;
  /** Added to the address of the consent page, or for client credentials to the token request. */
  parameters?: Record<string, string>;
}

export interface AuthorizationCodeClient extends RegisteredClient {
  grant: 'authorization-code';
  authorizeUrl: string;
  /** On unless it is false. */
  pkce?: boolean;
  /** For a provider whose users can untick scopes: a consent that lacks one of these is refused. */
  requiredScopes?: string[];
}

interface ClientCredentialsClient extends RegisteredClient {
  grant: 'client-credentials';
}

/** Signs an assertion with RS256, as Google's service accounts do. */
export interface JwtBearerClient extends TokenEndpoint {
  grant: 'jwt-bearer';
  issuer: string;
  /** The user to act as. */
  subject?: string;
  /** In PKCS #8, as PEM. */
  privateKey: string;
  keyId?: string;
}

/** All that it takes to get a connection's tokens. */
export type OAuthClient = AuthorizationCodeClient | ClientCredentialsClient | JwtBearerClient;

export interface Tokens {
  accessToken: string;
  refreshToken?: string;
  /** When to stop using the access token, which is a little before it expires. Unset when the provider does not say. */
  renewAt?: number;
}

/**
 * Gives a connection's access token. Pass one that the service has refused, to get another.
 * The same one comes back when there is no other to be had.
 */
export type AccessTokenSource = (refused?: string) => Promise<string>;

export const isUsable = (tokens: Tokens, refused?: string) =>
  tokens.accessToken !== refused && Date.now() < (tokens.renewAt ?? Number.POSITIVE_INFINITY);
