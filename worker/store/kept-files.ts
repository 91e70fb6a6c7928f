import { and, asc, eq, gt, gte, lt, sql } from 'drizzle-orm';
import type { Env } from './bindings.ts';
import { database } from './database.ts';
import { type Content, createFile, deleteFile, KEPT } from './files.ts';
import { randomId } from './ids.ts';
import { keptFiles } from './schema/files.ts';
import { withRetries } from './transient.ts';

export type KeptFileRow = typeof keptFiles.$inferSelect;

const isNamed = (workspaceId: string, name: string) =>
  and(eq(keptFiles.workspaceId, workspaceId), eq(keptFiles.name, name));

/** Replaces any file of that name. A public link that it had goes on working, for as long as it stays public. */
export async function keepFile(
  env: Env,
  workspaceId: string,
  name: string,
  content: Content,
  about: { type: string; isPublic: boolean },
): Promise<KeptFileRow> {
  const db = database(env);
  const { fileId, type, size } = await createFile(env.FILES, workspaceId, KEPT, content, { name, type: about.type });
  const fields = { fileId, type, size, token: about.isPublic ? randomId() : null, updatedAt: Date.now() };
  const token = fields.token && sql`coalesce(${keptFiles.token}, ${fields.token})`;
  const [[replaced], [row]] = await withRetries(() =>
    db.batch([
      db.select({ fileId: keptFiles.fileId }).from(keptFiles).where(isNamed(workspaceId, name)),
      db
        .insert(keptFiles)
        .values({ workspaceId, name, ...fields })
        .onConflictDoUpdate({ target: [keptFiles.workspaceId, keptFiles.name], set: { ...fields, token } })
        .returning(),
    ]),
  );
  if (replaced && replaced.fileId !== fileId) await deleteFile(env.FILES, workspaceId, replaced.fileId);
  return row as KeptFileRow;
}

export function findKeptFile(env: Env, workspaceId: string, name: string): Promise<KeptFileRow | undefined> {
  return withRetries(() => database(env).select().from(keptFiles).where(isNamed(workspaceId, name)).get());
}

export function findPublicFile(env: Env, token: string): Promise<KeptFileRow | undefined> {
  return withRetries(() => database(env).select().from(keptFiles).where(eq(keptFiles.token, token)).get());
}

export function listKeptFiles(
  env: Env,
  workspaceId: string,
  { prefix, after, limit }: { prefix: string; after: string; limit: number },
): Promise<KeptFileRow[]> {
  const { name } = keptFiles;
  // A range, since LIKE takes short patterns only and gives % and _ a meaning.
  const isListed = and(
    eq(keptFiles.workspaceId, workspaceId),
    gte(name, prefix),
    lt(name, `${prefix}\u{10ffff}`),
    gt(name, after),
  );
  return withRetries(() => database(env).select().from(keptFiles).where(isListed).orderBy(asc(name)).limit(limit));
}

export async function deleteKeptFile(env: Env, workspaceId: string, name: string): Promise<boolean> {
  const row = await findKeptFile(env, workspaceId, name);
  if (!row) return false;
  // The content goes first: were the row to go first, a failure in between would leave content that nothing names.
  await deleteFile(env.FILES, workspaceId, row.fileId);
  await withRetries(() =>
    database(env)
      .delete(keptFiles)
      .where(and(isNamed(workspaceId, name), eq(keptFiles.fileId, row.fileId))),
  );
  return true;
}
