import { z } from 'zod';
import { type Permission, ROLES, SCOPES, SIGN_UP_RULES } from '../workflow/roles.ts';

// The editor imports these types, so nothing here may depend on the Workers runtime.

const time = z.iso.datetime();
const role = z.enum([...ROLES, 'guest']);

export const workspaceSchema = z.object({ id: z.string(), name: z.string() });
export const signUpSchema = z.strictObject({ signUp: z.enum(SIGN_UP_RULES) });

export const memberSchema = z.object({ id: z.string(), name: z.string(), email: z.string(), role, joinedAt: time });

export const invitationSchema = z.object({ id: z.string(), email: z.string(), role, expiresAt: time });

export const linkSchema = z.object({ url: z.string(), expiresAt: time });

export const keySchema = z.object({
  id: z.string(),
  name: z.string(),
  /** The key's first characters. */
  start: z.string().nullable(),
  scope: z.enum(SCOPES),
  /** The email address of the member who made it. */
  maker: z.string(),
  createdAt: time,
  expiresAt: time.nullable(),
  lastUsedAt: time.nullable(),
});

export const auditEventSchema = z.object({
  id: z.string(),
  actor: z.string(),
  action: z.string(),
  target: z.string(),
  details: z.record(z.string(), z.union([z.string(), z.number(), z.boolean()])),
  createdAt: time,
});

export const shareSchema = z.object({
  url: z.string(),
  imageUrl: z.string(),
  /** The revision of the draft that was copied. */
  revision: z.number(),
  withText: z.boolean(),
  updatedAt: time,
});

export type Share = z.infer<typeof shareSchema>;
export type Member = z.infer<typeof memberSchema>;
export type Invitation = z.infer<typeof invitationSchema>;
export type Link = z.infer<typeof linkSchema>;
export type ApiKey = z.infer<typeof keySchema>;
export type AuditEvent = z.infer<typeof auditEventSchema>;

export type InvitationOffer = Pick<Invitation, 'email' | 'role'> & { workspace: string };

type Workspace = z.infer<typeof workspaceSchema> & Pick<Member, 'role'>;

export interface Session extends z.infer<typeof signUpSchema> {
  user: { id: string; name: string; email: string; isGuest: boolean } | null;
  /** The workspace that this browser's requests go to. */
  workspace: Workspace | null;
  workspaces: Workspace[];
  permissions: readonly Permission[];
  /** Whether the user may change who can sign up. */
  ownsInstance: boolean;
  mayCreateWorkspace: boolean;
  providers: { id: string; name: string }[];
  /** Nobody has used the set-up link yet. */
  needsSetup: boolean;
}
