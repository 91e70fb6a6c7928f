import type { Env } from '../store/bindings.ts';
import { database } from '../store/database.ts';
import { findInvitation } from '../store/invitations.ts';
import { readSignUpRule } from '../store/workspaces.ts';

export const INVITATION_GONE = 'This invitation has been used, has expired or was revoked. Ask for a new one';

export const invitedAnother = (email: string) => `This invitation is for ${email}`;

/** Why this address may not make an account, if it may not. */
export async function whyNoSignUp(env: Env, email: string, invitationToken: unknown): Promise<string | undefined> {
  const db = database(env);
  if (typeof invitationToken !== 'string') {
    const isOpen = (await readSignUpRule(db)) !== 'invitation';
    return isOpen ? undefined : 'Sign-up is by invitation. Ask an owner for a link';
  }
  const invitation = await findInvitation(db, invitationToken);
  if (!invitation) return INVITATION_GONE;
  return invitation.email === email.toLowerCase() ? undefined : invitedAnother(invitation.email);
}

export async function whyNoGuest(env: Env): Promise<string | undefined> {
  return (await readSignUpRule(database(env))) === 'guests' ? undefined : 'This Runnel does not take guests';
}
