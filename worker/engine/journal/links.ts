import { Buffer } from 'node:buffer';
import { derivedId, isSameSecret } from '../../store/ids.ts';
import { keyOf, type StepId } from '../planner/state.ts';
import type { RunHeader } from './header.ts';

export const takesLink = (type: string) => type === 'flow/approval' || type === 'flow/wait-event';

const sign = ({ secret }: RunHeader, key: string) => derivedId(secret, 'link', key);

/** The address at which someone with no account can answer one step. It can be made before the step is reached. */
export function linkTo(origin: string, header: RunHeader, step: StepId): string {
  const key = keyOf(step);
  return `${origin}/wait/${header.id}/${sign(header, key)}${Buffer.from(key).toString('base64url')}`;
}

export function parseStepKey(key: string): StepId {
  const split = key.lastIndexOf('/') + 1;
  return { scope: key.slice(0, split), node: key.slice(split) };
}

/** The key of the step that a link's last part names, if this run signed it. */
export function readLinkToken(header: RunHeader, token: string): string | undefined {
  const signatureLength = sign(header, '').length;
  const key = Buffer.from(token.slice(signatureLength), 'base64url').toString();
  return isSameSecret(token.slice(0, signatureLength), sign(header, key)) ? key : undefined;
}
