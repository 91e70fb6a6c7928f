import { useMutation, useQuery } from '@tanstack/react-query';
import { api } from '../api/client.ts';
import { sessionQuery } from '../api/queries.ts';
import { Button } from '../ui/button.tsx';

export function AccountMenu() {
  const { data: session } = useQuery(sessionQuery);
  // A full load, so that nothing of this user's stays in memory.
  const signOut = useMutation({
    mutationFn: () => api('POST', '/auth/sign-out', {}),
    onSuccess: () => location.assign('/'),
  });
  return (
    <div className="flex items-center gap-2 text-muted">
      <span className="truncate">{session?.user?.name}</span>
      <Button tone="quiet" onClick={() => signOut.mutate()}>
        Sign out
      </Button>
    </div>
  );
}
