/** What a route needs of its caller. `draft` changes drafts alone; `write` also reaches what runs. */
export type Permission = 'trigger' | 'read' | 'draft' | 'write' | 'manage';

export const ROLES = ['owner', 'editor', 'viewer'] as const;
export const SCOPES = ['trigger', 'read', 'write'] as const;
/** Who may make an account. `guests` is open, and also lets a visitor build first. */
export const SIGN_UP_RULES = ['invitation', 'open', 'guests'] as const;

/** A guest is the only member of a workspace of their own, until they sign up. */
export type Role = (typeof ROLES)[number] | 'guest';
export type Scope = (typeof SCOPES)[number];
export type SignUpRule = (typeof SIGN_UP_RULES)[number];

export const ROLE_PERMISSIONS: Record<Role, readonly Permission[]> = {
  owner: ['trigger', 'read', 'draft', 'write', 'manage'],
  editor: ['trigger', 'read', 'draft', 'write'],
  viewer: ['read'],
  guest: ['read', 'draft'],
};

const SCOPE_PERMISSIONS: Record<Scope, readonly Permission[]> = {
  trigger: ['trigger'],
  read: ['read'],
  write: ROLE_PERMISSIONS.editor,
};

/** A key never does more than the member who made it may do now. */
export const permissionsOfKey = (scope: Scope, role: Role): Permission[] =>
  SCOPE_PERMISSIONS[scope].filter((permission) => ROLE_PERMISSIONS[role].includes(permission));
