import { lt } from 'drizzle-orm';
import type { Env } from '../store/bindings.ts';
import { database } from '../store/database.ts';
import { deleteUnusedOAuthRows } from '../store/grants.ts';
import { invitations, sessions, verifications } from '../store/schema/accounts.ts';
import { attempts, resetLinks, watches } from '../store/schema/teams.ts';
import { deleteGuestsBefore } from '../store/workspaces.ts';
import { limits } from '../workflow/limits.ts';

const MINUTE_OF_HOUR = 17;
const UNUSED_CLIENT_KEPT_MS = 30 * 86_400_000;
const WATCH_KEPT_MS = 30 * 86_400_000;

/** Once an hour. Every expiry but a guest's is also checked on use, so this only frees the rows. */
export async function clearExpiredAccess(env: Env, scheduledTime: number): Promise<void> {
  if (new Date(scheduledTime).getUTCMinutes() !== MINUTE_OF_HOUR) return;
  const now = new Date();
  const time = now.getTime();
  const db = database(env);
  await deleteGuestsBefore(db, new Date(time - limits.guestMs));
  await deleteUnusedOAuthRows(db, now, new Date(time - UNUSED_CLIENT_KEPT_MS));
  await db.batch([
    db.delete(sessions).where(lt(sessions.expiresAt, now)),
    db.delete(verifications).where(lt(verifications.expiresAt, now)),
    db.delete(invitations).where(lt(invitations.expiresAt, now)),
    db.delete(resetLinks).where(lt(resetLinks.expiresAt, time)),
    db.delete(attempts).where(lt(attempts.endsAt, time)),
    db.delete(watches).where(lt(watches.openedAt, time - WATCH_KEPT_MS)),
  ]);
}
