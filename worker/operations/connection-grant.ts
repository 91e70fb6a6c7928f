import type { ConnectionType } from '../../plugins/_sdk/index.ts';
import type { ConnectionRow, GrantState } from '../store/connections.ts';
import { randomId } from '../store/ids.ts';
import { type CheckedValues, fieldsOf } from './connection-values.ts';

const clientOf = (type: ConnectionType<unknown>, { settings, secrets }: CheckedValues) =>
  type.oauth?.({ ...settings, ...secrets });

/** How a connection with these values starts out: with no tokens. */
export function newGrant(type: ConnectionType<unknown>, values: CheckedValues): GrantState {
  const client = clientOf(type, values);
  return {
    grantId: client ? randomId() : null,
    tokens: null,
    authorizationProblem: client?.grant === 'authorization-code' ? 'It has not been connected yet' : null,
  };
}

/**
 * Whether a consent still holds after a change. A new client secret does not end it. A change of what was consented to
 * does, and so does any that could send the tokens somewhere new.
 */
export function keepsConsent(type: ConnectionType<unknown>, stored: ConnectionRow, changed: CheckedValues): boolean {
  if (!stored.grantId || clientOf(type, changed)?.grant !== 'authorization-code') return false;
  return Object.entries(fieldsOf(type).properties ?? {})
    .filter(([name, field]) => !field.keepsSecrets || name === 'scopes')
    .every(([name]) => JSON.stringify(changed.settings[name]) === JSON.stringify(stored.settings[name]));
}
