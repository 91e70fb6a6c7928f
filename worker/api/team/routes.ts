import { auditRoutes } from './audit.ts';
import { invitationRoutes } from './invitations.ts';
import { keyRoutes } from './keys.ts';
import { memberRoutes } from './members.ts';
import { resetLinkRoutes } from './reset-links.ts';
import { shareRoutes } from './shares.ts';
import { workspaceRoutes } from './workspaces.ts';

export const teamRoutes = [
  ...workspaceRoutes,
  ...memberRoutes,
  ...invitationRoutes,
  ...resetLinkRoutes,
  ...keyRoutes,
  ...shareRoutes,
  ...auditRoutes,
];
