import { useMutation } from '@tanstack/react-query';
import { signOut, startAfresh, useSession } from '../../session/session.ts';
import { Button } from '../../ui/button.tsx';
import { CenteredPage } from '../../ui/centered-page.tsx';
import { NewWorkspaceForm } from './new-workspace.tsx';

export function NoWorkspace() {
  const { user, mayCreateWorkspace } = useSession();
  const leave = useMutation({ mutationFn: signOut, onSuccess: startAfresh });
  return (
    <CenteredPage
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
    </CenteredPage>
  );
}
