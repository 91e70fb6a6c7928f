import { DurableObject } from 'cloudflare:workers';
import { ActionError, isUsable, type OAuthClient, type Tokens } from '../../../plugins/_sdk/index.ts';
import type { Consent } from '../../../plugins/_sdk/oauth-protocol.ts';
import { GrantRefused } from '../../../plugins/_sdk/oauth-token-answer.ts';
import type { Env } from '../../store/bindings.ts';
import {
  changeGrant,
  type GrantAddress,
  type GrantChange,
  openTokens,
  sealTokens,
} from '../../store/connection-tokens.ts';
import { type ConnectionRow, findConnection, openSecrets } from '../../store/connections.ts';
import { database } from '../../store/database.ts';
import { connectionTypes } from '../registry/catalogue.ts';
import { loadProtocol, providerHttp } from './provider.ts';

/** Providers drop a refresh token that lies unused: Airtable after 60 days, Microsoft after 90. */
const IDLE_REFRESH_MS = 30 * 86_400_000;
const IDLE_REFRESH_RETRY_MS = 86_400_000;
const SAVE_RETRY_MS = 10_000;
const NO_REFRESH_TOKEN = 'Its access token no longer works, and the provider gave no refresh token';

/** An error loses its fields on the way out of an object, so a failure is a value. */
export type GrantAnswer = { tokens: Tokens } | { failure: Pick<ActionError, 'message' | 'retry' | 'retryAfterMs'> };

interface Grant {
  row: ConnectionRow;
  client: OAuthClient;
}

const needsAuthorization = ({ name }: ConnectionRow, problem: string) =>
  new ActionError(`The connection "${name}" needs authorization. ${problem}. Press Connect on the Connections page`);

const changedMeanwhile = ({ name }: GrantAddress) =>
  new ActionError(`The connection "${name}" has just been changed or deleted`, { retry: true });

/** The refresh token stays in here. */
const withoutRefreshToken = ({ accessToken, renewAt }: Tokens): Tokens => ({ accessToken, renewAt });

/**
 * The one writer of a connection's tokens, which are kept in D1. Providers that rotate refresh tokens take each once,
 * and may revoke the whole grant when one comes twice. So requests to the provider go one at a time.
 */
export class OAuthGrant extends DurableObject<Env> {
  #queue: Promise<unknown> = Promise.resolve();
  /** By the token that is to be replaced. Those who ask at the same time share one answer, even a failure. */
  readonly #renewals = new Map<string | undefined, Promise<GrantAnswer>>();

  /** Gives a usable access token other than `stale`, and asks the provider only if none is stored. */
  renew(address: GrantAddress, stale?: string): Promise<GrantAnswer> {
    const renewal =
      this.#renewals.get(stale) ??
      this.#inTurn(() => this.#renew(address, stale)).finally(() => this.#renewals.delete(stale));
    this.#renewals.set(stale, renewal);
    return renewal;
  }

  finishConsent(address: GrantAddress, consent: Consent, code: string): Promise<GrantAnswer> {
    return this.#inTurn(async () => {
      const grant = await this.#load(address);
      if (grant?.client.grant !== 'authorization-code') throw changedMeanwhile(address);
      const tokens = await (await loadProtocol()).finishConsent(providerHttp(this.env), grant.client, consent, code);
      return this.#store(address, tokens, { updatedAt: Date.now() });
    });
  }

  override async alarm(): Promise<void> {
    const { storage } = this.ctx;
    const address = storage.kv.get<GrantAddress>('address');
    if (!address) return;
    const hasUnsaved = storage.kv.get('unsaved') !== undefined;
    // Set first, so that whatever fails below is tried again.
    await storage.setAlarm(Date.now() + (hasUnsaved ? SAVE_RETRY_MS : IDLE_REFRESH_RETRY_MS));
    const work = async () => {
      const grant = await this.#load(address);
      const tokens = grant && openTokens(this.env, grant.row);
      if (!tokens?.refreshToken) await storage.deleteAll();
      else if (!hasUnsaved) await this.#renew(address, tokens.accessToken);
    };
    await this.#enqueue(work).catch((error: unknown) =>
      console.warn(`The tokens of the connection "${address.name}" could not be kept fresh`, error),
    );
  }

  #enqueue<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = this.#queue.then(work);
    this.#queue = result.catch(() => undefined);
    return result;
  }

  async #inTurn(work: () => Promise<Tokens>): Promise<GrantAnswer> {
    try {
      return { tokens: withoutRefreshToken(await this.#enqueue(work)) };
    } catch (error) {
      if (!(error instanceof ActionError)) throw error;
      return { failure: { message: error.message, retry: error.retry, retryAfterMs: error.retryAfterMs } };
    }
  }

  async #load(address: GrantAddress): Promise<Grant | undefined> {
    await this.#saveToDatabase(address);
    const row = await findConnection(database(this.env), address.workspaceId, address.name);
    if (row?.grantId !== address.grantId) return undefined;
    const client = connectionTypes.get(row.type)?.oauth?.({ ...row.settings, ...openSecrets(this.env, row) });
    return client && { row, client };
  }

  async #renew(address: GrantAddress, stale: string | undefined): Promise<Tokens> {
    const grant = await this.#load(address);
    if (!grant) throw changedMeanwhile(address);
    const { row, client } = grant;
    const stored = openTokens(this.env, row);
    if (stored && isUsable(stored, stale)) return stored;

    const takesConsent = client.grant === 'authorization-code';
    if (takesConsent && !stored?.refreshToken) {
      const problem = stored ? NO_REFRESH_TOKEN : (row.authorizationProblem ?? 'Its tokens are lost');
      if (problem !== row.authorizationProblem) await changeGrant(this.env, address, { authorizationProblem: problem });
      // The token is kept, since the refusal may have been of that one request.
      throw needsAuthorization(row, problem);
    }
    try {
      const tokens = await (await loadProtocol()).renewTokens(providerHttp(this.env), client, stored?.refreshToken);
      return await this.#store(address, takesConsent ? tokens : withoutRefreshToken(tokens));
    } catch (error) {
      if (!(takesConsent && error instanceof GrantRefused)) throw error;
      const problem = `Its access was revoked or has expired (${error.message})`;
      await changeGrant(this.env, address, { tokens: null, authorizationProblem: problem });
      throw needsAuthorization(row, problem);
    }
  }

  /** The old refresh token may be spent, so the new one is held here until D1 has it. Nobody gets a token before then. */
  async #store(address: GrantAddress, tokens: Tokens, more?: GrantChange): Promise<Tokens> {
    const { storage } = this.ctx;
    const change: GrantChange = { ...more, tokens: sealTokens(this.env, address, tokens), authorizationProblem: null };
    storage.kv.put('address', address);
    storage.kv.put('unsaved', change);
    await storage.setAlarm(Date.now() + SAVE_RETRY_MS);
    if (!(await this.#saveToDatabase(address))) throw changedMeanwhile(address);
    return tokens;
  }

  async #saveToDatabase(address: GrantAddress): Promise<boolean> {
    const { storage } = this.ctx;
    const change = storage.kv.get<GrantChange>('unsaved');
    if (!change) return true;
    const isSaved = await changeGrant(this.env, address, change);
    storage.kv.delete('unsaved');
    await storage.setAlarm(Date.now() + IDLE_REFRESH_MS);
    return isSaved;
  }
}
