import { useMutation } from '@tanstack/react-query';
import { api } from '../../api/client.ts';
import { Button } from '../../ui/button.tsx';
import { Problem } from '../../ui/form.tsx';

/** The reasons with which better-auth sends a browser back. */
const REASONS: Record<string, string> = {
  sign_up_refused: 'That account is new here, and signing up takes an invitation for its email address',
  account_not_linked: 'This address already has an account. Sign in to it, and add the provider in your profile',
  email_does_not_match: "The provider has another email address than this account's",
  email_not_found: 'The provider gave no email address',
  unable_to_link_account: 'The provider does not say that the email address is verified',
  account_already_linked_to_different_user: 'That sign-in belongs to another account here',
  access_denied: 'The sign-in was cancelled',
};

interface ProviderButtonProps {
  provider: string;
  /** Adds the provider to the account that is signed in. */
  isLinking?: boolean;
  invitation?: string;
  children: string;
}

export function ProviderButton({ provider, isLinking, invitation, children }: ProviderButtonProps) {
  const { mutate, isPending } = useMutation({
    async mutationFn() {
      const back = new URL(location.href);
      for (const name of ['error', 'error_description']) back.searchParams.delete(name);
      const { url } = await api<{ url: string }>('POST', isLinking ? '/auth/link-social' : '/auth/sign-in/social', {
        provider,
        callbackURL: back.href,
        errorCallbackURL: back.href,
        additionalData: { invitation },
      });
      location.assign(url);
    },
  });
  return (
    <Button disabled={isPending} onClick={() => mutate()}>
      {children}
    </Button>
  );
}

/** Anyone can write an address, so its words are never shown: only the reason that its code stands for. */
export function ProviderProblem() {
  const code = new URLSearchParams(location.search).get('error');
  if (code === null) return null;
  const shortCode = /^\w{1,50}$/.test(code) ? ` (${code})` : '';
  return <Problem>{Object.hasOwn(REASONS, code) ? REASONS[code] : `The sign-in did not complete${shortCode}`}</Problem>;
}
