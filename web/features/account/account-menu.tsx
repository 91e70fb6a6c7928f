import { useMutation } from '@tanstack/react-query';
import { useNavigate } from '@tanstack/react-router';
import { ChevronsUpDown, LogOut, Plus, Settings, UserRound } from 'lucide-react';
import { useState } from 'react';
import { api } from '../../api/client.ts';
import { signOut, startAfresh, useSession } from '../../session/session.ts';
import { Menu } from '../../ui/menu.tsx';
import { onDemand } from '../../ui/on-demand.tsx';
import { GuestSignUp } from './guest-sign-up.tsx';

const NewWorkspaceDialog = onDemand(async () => (await import('./new-workspace.tsx')).NewWorkspaceDialog);

/** The workspace switcher, and the way to settings and out. */
export function AccountMenu() {
  const { user, workspace, workspaces, mayCreateWorkspace } = useSession();
  const navigate = useNavigate();
  const [isCreating, setCreating] = useState(false);
  const leave = useMutation({ mutationFn: signOut, onSuccess: startAfresh });
  const choose = useMutation({
    mutationFn: (id: string) => api('PUT', '/session/workspace', { id }),
    onSuccess: startAfresh,
  });
  if (!user || user.isGuest) return <GuestSignUp />;
  return (
    <>
      <Menu
        label={`${workspace?.name}: workspaces and account`}
        className="max-w-56 min-w-0 shrink!"
        items={[
          { heading: 'Workspaces' },
          ...workspaces.map(({ id, name }) => ({
            label: name,
            checked: id === workspace?.id,
            onSelect: () => id === workspace?.id || choose.mutate(id),
          })),
          mayCreateWorkspace && { label: 'New workspace', icon: Plus, onSelect: () => setCreating(true) },
          { label: 'Members and settings', icon: Settings, onSelect: () => navigate({ to: '/settings/members' }) },
          'separator',
          { heading: user.email },
          { label: 'Profile', icon: UserRound, onSelect: () => navigate({ to: '/settings/profile' }) },
          { label: 'Sign out', icon: LogOut, onSelect: () => leave.mutate() },
        ]}
      >
        <span className="truncate text-ink">{workspace?.name}</span>
        <ChevronsUpDown aria-hidden className="size-3.5 shrink-0" />
      </Menu>
      {isCreating && <NewWorkspaceDialog onClose={() => setCreating(false)} />}
    </>
  );
}
