import { and, desc, eq, gt, sql } from 'drizzle-orm';
import type { Role } from '../workflow/roles.ts';
import type { Database } from './database.ts';
import { hashOfToken, randomId } from './ids.ts';
import { olderThan, type PageRequest, toPage } from './paging.ts';
import { invitations, members, workspaces } from './schema/accounts.ts';

const isLive = () => gt(invitations.expiresAt, new Date());
const hasToken = (token: string) => and(eq(invitations.id, hashOfToken(token)), isLive());

interface NewInvitation {
  email: string;
  role: Role;
  inviterId: string | undefined;
  expiresAt: Date;
}

/** Replaces any earlier invitation of that address. */
export async function insertInvitation(db: Database, workspaceId: string, invitation: NewInvitation) {
  const token = randomId();
  const id = hashOfToken(token);
  await db.batch([
    db
      .delete(invitations)
      .where(and(eq(invitations.organizationId, workspaceId), eq(invitations.email, invitation.email))),
    db
      .insert(invitations)
      .values({ ...invitation, id, organizationId: workspaceId, status: 'pending', createdAt: new Date() }),
  ]);
  return { id, token };
}

export function findInvitation(db: Database, token: string) {
  return db
    .select({
      email: invitations.email,
      role: invitations.role,
      workspaceId: workspaces.id,
      workspace: workspaces.name,
    })
    .from(invitations)
    .innerJoin(workspaces, eq(workspaces.id, invitations.organizationId))
    .where(hasToken(token))
    .get();
}

/** Uses the invitation up and adds the member in one transaction. Says whether it was still there. */
export async function redeemInvitation(db: Database, token: string, userId: string): Promise<boolean> {
  const newMember = db
    .select({
      id: sql`${randomId()}`.as('id'),
      organizationId: invitations.organizationId,
      userId: sql`${userId}`.as('user_id'),
      role: invitations.role,
      createdAt: sql`${Date.now()}`.as('created_at'),
    })
    .from(invitations)
    .where(hasToken(token));
  const [, used] = await db.batch([
    db.insert(members).select(newMember).onConflictDoNothing(),
    db.delete(invitations).where(hasToken(token)).returning({ id: invitations.id }),
  ]);
  return used.length > 0;
}

export async function listInvitations(db: Database, workspaceId: string, page: PageRequest) {
  const { id, email, role, expiresAt } = invitations;
  const rows = await db
    .select({ id, email, role, expiresAt, createdAt: sql<number>`${invitations.createdAt}` })
    .from(invitations)
    .where(and(eq(invitations.organizationId, workspaceId), isLive(), olderThan(page.cursor, invitations)))
    .orderBy(desc(invitations.createdAt), desc(id))
    .limit(page.limit + 1);
  return toPage(rows, page.limit);
}

export function deleteInvitation(db: Database, workspaceId: string, id: string) {
  return db
    .delete(invitations)
    .where(and(eq(invitations.organizationId, workspaceId), eq(invitations.id, id)))
    .returning({ email: invitations.email })
    .get();
}
