import {
  type AccessTokenSource,
  type Action,
  type ConnectionType,
  type Credential,
  connectionTypesOf,
  messageOf,
  type OAuthClient,
} from '../../../plugins/_sdk/index.ts';
import { secretPattern, secretsOf } from '../../../plugins/_sdk/secrets.ts';
import { parseInput } from './input.ts';
import { type Json, json } from './values.ts';

export interface Connection {
  name: string;
  type: string;
  /** For a step of another plugin, which does not know the type. */
  definition?: ConnectionType<unknown>;
  /** Read when a step needs them, and never stored. */
  values(): Record<string, unknown>;
  /** For a type that uses OAuth. */
  tokens?(client: OAuthClient): AccessTokenSource;
}

interface OpenCredential extends Credential {
  /** Those that the step was given, which are as secret as the rest. */
  accessTokens?: Set<string>;
}

/** For a plugin that does not export its connection types one by one. */
export const connectionOf = (plugin: { connections?: readonly ConnectionType<unknown>[] }, type: string) =>
  plugin.connections?.find((candidate) => candidate.type === type);

export function readValues(connection: Connection, type: ConnectionType<unknown>): unknown {
  try {
    return parseInput(type.fields, connection.values());
  } catch (error) {
    throw new Error(`The connection "${connection.name}" is not set up: ${messageOf(error)}. See .env.example`);
  }
}

export function openConnection(connection: Connection, action: Action): OpenCredential {
  const type = connection.definition ?? connectionTypesOf(action).find((accepted) => accepted.type === connection.type);
  if (!type) throw new Error(`This step cannot use "${connection.name}", a connection of type ${connection.type}`);
  const values = readValues(connection, type);
  const source = type.oauth && connection.tokens?.(type.oauth(values));
  if (!source) return { type, values };

  const accessTokens = new Set<string>();
  const accessToken: AccessTokenSource = async (refused) => {
    const token = await source(refused);
    accessTokens.add(token);
    return token;
  };
  return { type, values, accessToken, accessTokens };
}

/** A copy as JSON, without the credential's secrets. A service may echo them, and results are stored and shown. */
export function withoutSecrets(value: unknown, credential: OpenCredential | undefined): Json {
  const pattern =
    credential && secretPattern([...secretsOf(credential.type, credential.values), ...(credential.accessTokens ?? [])]);
  if (!pattern) return json(value);
  const mask = (text: string) => text.replace(pattern, '[secret]');
  return JSON.parse(JSON.stringify([json(value)]), (_key, item) => {
    if (typeof item === 'string') return mask(item);
    if (typeof item !== 'object' || item === null || Array.isArray(item)) return item;
    return Object.fromEntries(Object.entries(item).map(([key, child]) => [mask(key), child]));
  })[0];
}
