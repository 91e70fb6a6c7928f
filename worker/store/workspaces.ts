import { and, asc, eq, inArray, lt, notExists } from 'drizzle-orm';
import type { Role, SignUpRule } from '../workflow/roles.ts';
import { FIRST_WORKSPACE } from './accounts.ts';
import type { Database } from './database.ts';
import { randomId } from './ids.ts';
import { members, sessions, users, workspaces } from './schema/accounts.ts';
import { workflows } from './schema/workflows.ts';

export interface Membership {
  id: string;
  name: string;
  role: Role;
}

/** A user's workspaces, in the order in which they joined. */
export function listMemberships(db: Database, userId: string): Promise<Membership[]> {
  return db
    .select({ id: workspaces.id, name: workspaces.name, role: members.role })
    .from(members)
    .innerJoin(workspaces, eq(workspaces.id, members.organizationId))
    .where(eq(members.userId, userId))
    .orderBy(asc(members.createdAt));
}

export async function insertWorkspace(db: Database, name: string, userId: string, role: Role): Promise<string> {
  const id = randomId();
  const createdAt = new Date();
  await db.batch([
    db.insert(workspaces).values({ id, name, slug: id, createdAt }),
    db.insert(members).values({ id: randomId(), organizationId: id, userId, role, createdAt }),
  ]);
  return id;
}

export async function renameWorkspace(db: Database, id: string, name: string): Promise<void> {
  await db.update(workspaces).set({ name }).where(eq(workspaces.id, id));
}

export async function chooseWorkspace(db: Database, sessionId: string, workspaceId: string): Promise<void> {
  await db.update(sessions).set({ activeOrganizationId: workspaceId }).where(eq(sessions.id, sessionId));
}

export async function readSignUpRule(db: Database): Promise<SignUpRule> {
  const first = await db
    .select({ signUp: workspaces.signUp })
    .from(workspaces)
    .where(eq(workspaces.id, FIRST_WORKSPACE))
    .get();
  return first?.signUp ?? 'invitation';
}

export async function writeSignUpRule(db: Database, signUp: SignUpRule): Promise<void> {
  await db.update(workspaces).set({ signUp }).where(eq(workspaces.id, FIRST_WORKSPACE));
}

/** Makes a user the owner of what a guest built, and gives that workspace's id. An empty one is deleted instead. */
export async function handOverGuestWork(db: Database, guestId: string, userId: string): Promise<string | undefined> {
  const isGuest = and(eq(members.userId, guestId), eq(members.role, 'guest'));
  const ownWorkspace = db.select({ id: members.organizationId }).from(members).where(isGuest);
  const itsWorkflows = db.select({ id: workflows.id }).from(workflows).where(eq(workflows.workspaceId, workspaces.id));
  const [, [kept]] = await db.batch([
    db.delete(workspaces).where(and(inArray(workspaces.id, ownWorkspace), notExists(itsWorkflows))),
    db.update(members).set({ userId, role: 'owner' }).where(isGuest).returning({ id: members.organizationId }),
  ]);
  return kept?.id;
}

export async function deleteGuestsBefore(db: Database, time: Date): Promise<void> {
  const expired = and(eq(members.role, 'guest'), lt(members.createdAt, time));
  await db.batch([
    db
      .delete(workspaces)
      .where(inArray(workspaces.id, db.select({ id: members.organizationId }).from(members).where(expired))),
    db.delete(users).where(and(eq(users.isAnonymous, true), lt(users.createdAt, time))),
  ]);
}
