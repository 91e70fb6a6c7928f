import { api } from '../../api/client.ts';
import { AccountForm } from '../../features/account/account-form.tsx';
import { tokenInAddress } from '../../session/session.ts';
import type { FormValues } from '../../ui/form.tsx';
import { NewPasswordField } from '../../ui/form-fields.tsx';

async function reset({ password }: FormValues): Promise<void> {
  const { email } = await api<{ email: string }>('POST', '/reset-links/use', { token: tokenInAddress(), password });
  await api('POST', '/auth/sign-in/email', { email, password });
  location.replace('/');
}

export function ResetPage() {
  return (
    <AccountForm
      title="Choose a new password"
      lead="This signs you out everywhere else, and unlinks any sign-in providers."
      action="Set password"
      submit={reset}
    >
      <NewPasswordField label="New password" />
    </AccountForm>
  );
}
