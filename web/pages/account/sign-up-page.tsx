import { Navigate } from '@tanstack/react-router';
import { SignIn } from '../../features/account/sign-in.tsx';
import { startAfresh, useSession } from '../../session/session.ts';

/** Where a guest turns into a member. */
export function SignUpPage() {
  const { user } = useSession();
  if (user && !user.isGuest) return <Navigate to="/" replace />;
  return (
    <SignIn isNewcomer lead={user ? 'What you built as a guest comes with you.' : undefined} onSignedIn={startAfresh} />
  );
}
