import { useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import { api } from '../../api/client.ts';
import { enterAsGuest, refreshSession, useSession } from '../../session/session.ts';
import { Button } from '../../ui/button.tsx';
import { CenteredPage } from '../../ui/centered-page.tsx';
import { Form, type FormValues } from '../../ui/form.tsx';
import { EmailField, NameField, NewPasswordField, PasswordField } from '../../ui/form-fields.tsx';
import { ProviderButton, ProviderProblem } from './providers.tsx';

interface SignInProps {
  title?: string;
  lead?: string;
  /** Opens on the form that makes an account. */
  isNewcomer?: boolean;
  invitation?: { token: string; email: string };
  onSignedIn?(): unknown;
}

/** Every way in that this instance offers. */
export function SignIn({ title, lead, isNewcomer = false, invitation, onSignedIn = refreshSession }: SignInProps) {
  const { providers, signUp, user } = useSession();
  const maySignUp = invitation !== undefined || signUp !== 'invitation';
  const [isSigningUp, setSigningUp] = useState(isNewcomer && maySignUp);
  const guest = useMutation({ mutationFn: () => enterAsGuest().then(onSignedIn) });

  async function submit(values: FormValues): Promise<void> {
    await api('POST', isSigningUp ? '/auth/sign-up/email' : '/auth/sign-in/email', {
      ...values,
      invitation: invitation?.token,
    });
    await onSignedIn();
  }

  const email = <EmailField defaultValue={invitation?.email} readOnly={invitation !== undefined} />;
  return (
    <CenteredPage title={title ?? (isSigningUp ? 'Make your account' : 'Sign in to Runnel')} lead={lead}>
      <ProviderProblem />
      {providers.length > 0 && (
        <div className="grid gap-2 border-b pb-4">
          {providers.map(({ id, name }) => (
            <ProviderButton key={id} provider={id} invitation={invitation?.token}>
              {`Continue with ${name}`}
            </ProviderButton>
          ))}
        </div>
      )}
      {isSigningUp ? (
        <Form key="up" action="Create account" submit={submit}>
          <NameField />
          {email}
          <NewPasswordField />
        </Form>
      ) : (
        <Form key="in" action="Sign in" submit={submit}>
          {email}
          <PasswordField />
        </Form>
      )}
      {maySignUp && (
        <div className="grid gap-2">
          <Button onClick={() => setSigningUp(!isSigningUp)}>
            {isSigningUp ? 'I have an account' : 'Make an account'}
          </Button>
          {signUp === 'guests' && !user && !invitation && (
            <Button tone="quiet" disabled={guest.isPending} onClick={() => guest.mutate()}>
              Try it as a guest
            </Button>
          )}
        </div>
      )}
      {!isSigningUp && (
        <p className="text-xs text-muted">Locked out? An owner of your workspace can make you a reset link.</p>
      )}
    </CenteredPage>
  );
}
