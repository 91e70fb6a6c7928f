import { z } from 'zod';
import { accountAllowance } from '../../auth/attempts.ts';
import { recordAudit } from '../../auth/audit.ts';
import { isAdminKey } from '../../auth/caller.ts';
import { emailField, newPasswordField, tokenField } from '../../auth/fields.ts';
import { hashPassword } from '../../auth/heavy-work.ts';
import { publicOrigin } from '../../auth/origin.ts';
import { linkSchema } from '../../shapes/team.ts';
import { findUserByEmail } from '../../store/accounts.ts';
import { forgetAttempts } from '../../store/attempts.ts';
import { type Database, database } from '../../store/database.ts';
import { findMember } from '../../store/members.ts';
import { deleteResetLink, findResetLink, insertResetLink, replaceCredentials } from '../../store/reset-links.ts';
import { toIso } from '../../store/runs.ts';
import { listMemberships } from '../../store/workspaces.ts';
import { limits } from '../../workflow/limits.ts';
import { Refusal } from '../../workflow/refusal.ts';
import { route } from '../routing/route.ts';

/** Whoever holds the link can become the user, so that must give its maker nothing that they lack. */
async function ownsAllWorkspacesOf(db: Database, makerId: string, userId: string): Promise<boolean> {
  const [makers, users] = await Promise.all([listMemberships(db, makerId), listMemberships(db, userId)]);
  const owned = new Set(makers.filter(({ role }) => role === 'owner').map(({ id }) => id));
  return users.length > 0 && users.every(({ id }) => owned.has(id));
}

export const resetLinkRoutes = [
  route({
    method: 'post',
    path: '/api/reset-links',
    access: 'manage',
    summary: "Make a link that sets a member's password. With the admin key, anyone's",
    body: z.strictObject({ email: emailField }),
    status: 201,
    reply: linkSchema,
    async handle({ requester, env, body: { email } }) {
      const db = database(env);
      const { workspaceId } = requester;
      const user = await findUserByEmail(db, email);
      if (!user || !(isAdminKey(requester) || (await findMember(db, workspaceId, user.id))))
        throw new Refusal('not_found', `No member has the address ${email}`);
      const makerId = requester.user?.id ?? null;
      if (makerId && !(await ownsAllWorkspacesOf(db, makerId, user.id))) {
        throw new Refusal(
          'forbidden',
          `${email} also belongs to a workspace that you do not own. Whoever runs this Runnel can make the link with the admin key`,
        );
      }
      const expiresAt = Date.now() + limits.resetLinkMs;
      const token = await insertResetLink(db, { userId: user.id, workspaceId, makerId, expiresAt });
      await recordAudit(requester, 'reset-link.created', email);
      return { url: `${publicOrigin(env, requester.origin)}/reset#${token}`, expiresAt: toIso(expiresAt) };
    },
  }),
  route({
    method: 'post',
    path: '/api/reset-links/use',
    access: 'public',
    body: z.strictObject({ token: tokenField, password: newPasswordField }),
    reply: z.object({ email: z.string() }),
    async handle({ env, body: { token, password } }) {
      const db = database(env);
      const gone = new Refusal(
        'not_found',
        'This link has been used, has expired or no longer holds. Ask for a new one',
      );
      const link = await findResetLink(db, token);
      if (!link) throw gone;
      const { user, workspaceId, makerId } = link;
      // Asked again, as the user may have joined a workspace since, or the maker may have left one.
      if (makerId && !(await ownsAllWorkspacesOf(db, makerId, user.id))) throw gone;
      const passwordHash = await hashPassword(env, password);
      if (!(await deleteResetLink(db, token))) throw gone;
      await replaceCredentials(db, user.id, passwordHash);
      await forgetAttempts(db, accountAllowance(user.email).key);
      await recordAudit({ env, workspaceId, user }, 'reset-link.used', user.email);
      return { email: user.email };
    },
  }),
];
