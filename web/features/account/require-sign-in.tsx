import { useQuery } from '@tanstack/react-query';
import { Outlet } from '@tanstack/react-router';
import { useEffect, useState } from 'react';
import { sessionQuery } from '../../api/queries.ts';
import { startAfresh, useSession } from '../../session/session.ts';
import { onDemand } from '../../ui/on-demand.tsx';
import { LoadFailed, Loading, Notice } from '../../ui/states.tsx';

const SignIn = onDemand(async () => (await import('./sign-in.tsx')).SignIn, <Loading />);
const NoWorkspace = onDemand(async () => (await import('./no-workspace.tsx')).NoWorkspace, <Loading />);

/** Holds back the pages under it until it is known who is asking, if anyone. */
export function LoadSession() {
  // Another tab may have switched workspace or signed out, and a role may have changed.
  const { data, error, refetch } = useQuery({ ...sessionQuery, refetchOnWindowFocus: 'always' });
  if (data) return <Outlet />;
  return <main className="flex h-dvh">{error ? <LoadFailed error={error} retry={refetch} /> : <Loading />}</main>;
}

/** Whether the browser now speaks for another user or workspace than the one whose data is in memory. */
function useHasMoved(): boolean {
  const { user, workspace } = useSession();
  const current = user && workspace && `${user.id} ${workspace.id}`;
  const [first, setFirst] = useState(current);
  if (current && !first) setFirst(current);
  const hasMoved = Boolean(current && first && current !== first);
  useEffect(() => {
    if (hasMoved) startAfresh();
  }, [hasMoved]);
  return hasMoved;
}

/** Shows the sign-in form in place, so that a link still leads where it pointed. */
export function RequireSignIn() {
  const { user, workspace, needsSetup } = useSession();
  if (useHasMoved()) return <Loading />;
  if (user) return workspace ? <Outlet /> : <NoWorkspace />;
  if (!needsSetup) return <SignIn />;
  return (
    <main className="flex h-dvh">
      <Notice title="This Runnel has no owner yet">Open the set-up link that it printed when it started.</Notice>
    </main>
  );
}
