import { useNavigate } from '@tanstack/react-router';
import { useSession } from '../../session/session.ts';
import { Button } from '../../ui/button.tsx';

/** Shows nothing to anyone but a guest. */
export function GuestSignUp() {
  const navigate = useNavigate();
  if (!useSession().user?.isGuest) return null;
  return (
    <Button tone="primary" onClick={() => navigate({ to: '/sign-up' })}>
      Sign up to run
    </Button>
  );
}
