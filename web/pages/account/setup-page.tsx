import { api } from '../../api/client.ts';
import { AccountForm } from '../../features/account/account-form.tsx';
import { tokenInAddress } from '../../session/session.ts';
import type { FormValues } from '../../ui/form.tsx';
import { EmailField, NameField, NewPasswordField } from '../../ui/form-fields.tsx';

async function setUp(values: FormValues): Promise<void> {
  await api('POST', '/setup', { ...values, token: tokenInAddress() });
  location.replace('/');
}

export function SetupPage() {
  return (
    <AccountForm title="Make the owner's account" action="Create account" submit={setUp}>
      <NameField />
      <EmailField />
      <NewPasswordField />
    </AccountForm>
  );
}
