import { and, desc, eq, exists, isNull, ne, notExists, or, sql } from 'drizzle-orm';
import { alias } from 'drizzle-orm/sqlite-core';
import type { Role } from '../workflow/roles.ts';
import { keysOf } from './api-keys.ts';
import type { Database } from './database.ts';
import { olderThan, type PageRequest, toPage } from './paging.ts';
import { apiKeys, invitations, members, sessions, users } from './schema/accounts.ts';

const isMember = (workspaceId: string, userId: string) =>
  and(eq(members.organizationId, workspaceId), eq(members.userId, userId));

function selectMembers(db: Database) {
  const { id, name, email } = users;
  return db
    .select({ id, name, email, role: members.role, createdAt: sql<number>`${members.createdAt}` })
    .from(members)
    .innerJoin(users, eq(users.id, members.userId));
}

export const findMember = (db: Database, workspaceId: string, userId: string) =>
  selectMembers(db).where(isMember(workspaceId, userId)).get();

export async function listMembers(db: Database, workspaceId: string, page: PageRequest) {
  const order = { createdAt: members.createdAt, id: users.id };
  const rows = await selectMembers(db)
    .where(and(eq(members.organizationId, workspaceId), olderThan(page.cursor, order)))
    .orderBy(desc(order.createdAt), desc(order.id))
    .limit(page.limit + 1);
  return toPage(rows, page.limit);
}

/** Checked inside the statement that changes the row, so that two owners cannot remove each other at once. */
function leavesAnOwner(db: Database, workspaceId: string, userId: string) {
  const others = alias(members, 'others');
  const otherOwners = db
    .select({ id: others.id })
    .from(others)
    .where(and(eq(others.organizationId, workspaceId), eq(others.role, 'owner'), ne(others.userId, userId)));
  return or(ne(members.role, 'owner'), exists(otherOwners));
}

/** Someone who is no longer an owner must not get back in through a link that they made. */
function deleteInvitationsUnlessOwner(db: Database, workspaceId: string, userId: string) {
  const asOwner = db
    .select({ id: members.id })
    .from(members)
    .where(and(isMember(workspaceId, userId), eq(members.role, 'owner')));
  return db
    .delete(invitations)
    .where(and(eq(invitations.organizationId, workspaceId), eq(invitations.inviterId, userId), notExists(asOwner)));
}

/** False when that would leave no owner. */
export async function updateRole(db: Database, workspaceId: string, userId: string, role: Role): Promise<boolean> {
  const [changed] = await db.batch([
    db
      .update(members)
      .set({ role })
      .where(and(isMember(workspaceId, userId), leavesAnOwner(db, workspaceId, userId)))
      .returning({ id: members.id }),
    deleteInvitationsUnlessOwner(db, workspaceId, userId),
  ]);
  return changed.length > 0;
}

/** Deletes a member with their keys and invitations, and gives the keys. Undefined when that would leave no owner. */
export async function deleteMember(db: Database, workspaceId: string, userId: string) {
  const isGone = notExists(db.select({ id: members.id }).from(members).where(isMember(workspaceId, userId)));
  const [deleted, keys] = await db.batch([
    db
      .delete(members)
      .where(and(isMember(workspaceId, userId), leavesAnOwner(db, workspaceId, userId)))
      .returning({ id: members.id }),
    db
      .delete(apiKeys)
      .where(and(keysOf(workspaceId, userId), isGone))
      .returning({ id: apiKeys.id }),
    deleteInvitationsUnlessOwner(db, workspaceId, userId),
  ]);
  return deleted.length > 0 ? keys : undefined;
}

/** Spares the sessions that have chosen another workspace. */
export async function deleteSessionsIn(db: Database, workspaceId: string, userId: string): Promise<void> {
  const chosen = sessions.activeOrganizationId;
  await db.delete(sessions).where(and(eq(sessions.userId, userId), or(isNull(chosen), eq(chosen, workspaceId))));
}
