import { useMutation } from '@tanstack/react-query';
import { NewWorkspaceForm } from '../team/new-workspace.tsx';
import { Button } from '../ui/button.tsx';
import { Door } from './door.tsx';
import { signOut, startAfresh, useSession } from './session.ts';

export function NoWorkspace() {
  const { user, mayCreateWorkspace } = useSession();
  const leave = useMutation({ mutationFn: signOut, onSuccess: startAfresh });
  return (
    <Door
      title={mayCreateWorkspace ? 'Name your workspace' : 'You are in no workspace'}
      lead={
        mayCreateWorkspace
          ? 'A workspace holds workflows, connections and the people who share them.'
          : `Ask an owner for an invitation link for ${user?.email}.`
      }
    >
      {mayCreateWorkspace && <NewWorkspaceForm />}
      <Button disabled={leave.isPending} onClick={() => leave.mutate()}>
        Sign out
      </Button>
    </Door>
  );
}
