import { useMutation, useQuery } from '@tanstack/react-query';
import { Link, useLocation } from '@tanstack/react-router';
import type { InvitationOffer } from '../../../worker/shapes/team.ts';
import { api } from '../../api/client.ts';
import { SignIn } from '../../features/account/sign-in.tsx';
import { refreshSession, signOut, useSession } from '../../session/session.ts';
import { Button } from '../../ui/button.tsx';
import { CenteredPage } from '../../ui/centered-page.tsx';
import { Form } from '../../ui/form.tsx';
import { Loading } from '../../ui/states.tsx';

export function InvitationPage() {
  const token = useLocation({ select: ({ hash }) => hash });
  const { user } = useSession();
  const { data: offer, error } = useQuery({
    queryKey: ['invitation', token],
    queryFn: () => api<InvitationOffer>('POST', '/invitations/read', { token }),
    staleTime: 'static',
  });
  const changeUser = useMutation({ mutationFn: signOut, onSuccess: refreshSession });

  async function join(): Promise<void> {
    await api('POST', '/invitations/accept', { token });
    location.replace('/');
  }

  if (error) {
    return (
      <CenteredPage title="This invitation cannot be used" lead={error.message}>
        <Link to="/" className="text-accent underline">
          Go to Runnel
        </Link>
      </CenteredPage>
    );
  }
  if (!offer) return <Loading />;

  const title = `Join ${offer.workspace}`;
  const lead = `You are invited as ${offer.role === 'viewer' ? 'a' : 'an'} ${offer.role}.`;
  if (!user || user.isGuest)
    return <SignIn title={title} lead={lead} isNewcomer invitation={{ token, email: offer.email }} onSignedIn={join} />;
  if (user.email === offer.email) {
    return (
      <CenteredPage title={title} lead={lead}>
        <Form action="Join" submit={join} />
      </CenteredPage>
    );
  }
  return (
    <CenteredPage title={title} lead={`This invitation is for ${offer.email}, and you are signed in as ${user.email}.`}>
      <Button onClick={() => changeUser.mutate()}>Sign out</Button>
    </CenteredPage>
  );
}
