import type { z } from 'zod';
import type { Http } from './http.ts';
import type { OAuthClient } from './oauth-client.ts';

export interface ConnectionContext<Values> {
  connection: Values;
  http: Http;
  signal: AbortSignal;
  /**
   * Call this before opening a socket, and connect to the address that it gives. It refuses a private host where the
   * instance does, and counts against the budget of outside calls. Unset where there are no such rules.
   */
  admitSocket?(address: URL): Promise<URL>;
}

/** A kind of credential. When its values have a `baseUrl`, the credential goes to that origin alone. */
export interface ConnectionType<Values = Record<string, unknown>> {
  /** Permanent. */
  type: string;
  label: string;
  description?: string;
  fields: z.ZodType<Values>;
  /** Adds the credential to a request for the connection's origin. */
  authorize?(connection: Values, request: { url: URL; headers: Headers }): void;
  /** Says how access tokens are got. The host gets and renews them, and `http` sends them as bearer tokens. */
  oauth?(connection: NoInfer<Values>): OAuthClient;
  /** For a service that spans several hosts: addresses whose origins get the credential too. */
  otherUrls?(connection: Values): string[];
  /** Shown in the connection's form: what to do at the service, and the page to do it on. */
  guide?: { steps: string[]; url?: string };
  /** Texts to mask besides the secret fields: a part of one, or something that `authorize` makes from them. */
  derivedSecrets?(connection: Values): string[];
  /** Finds the service's own words in the parsed body of an error. */
  errorMessage?(body: unknown): string | undefined;
  /** For an error that passes by itself though its status does not say so: how many milliseconds to wait. False for one that never will. */
  retryDelay?(answer: { status: number; headers: Headers; body: unknown }): number | false | undefined;
  /** Makes a harmless call, and throws when the service refuses the credential. */
  test?(context: ConnectionContext<NoInfer<Values>>): Promise<unknown>;
}

export const defineConnection = <Values>(connection: ConnectionType<Values>) => connection;
