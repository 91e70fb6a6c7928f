import { Navigate } from '@tanstack/react-router';
import { startAfresh, useSession } from './session.ts';
import { SignIn } from './sign-in.tsx';

/** Where a guest turns into a member. */
export function SignUpPage() {
  const { user } = useSession();
  if (user && !user.isGuest) return <Navigate to="/" replace />;
  return (
    <SignIn isNewcomer lead={user ? 'What you built as a guest comes with you.' : undefined} onSignedIn={startAfresh} />
  );
}
