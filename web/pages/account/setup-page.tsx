import { api } from '../api/client.ts';
import { AccountForm } from './account-form.tsx';
import { EmailField, NameField, NewPasswordField } from './fields.tsx';
import type { FormValues } from './form.tsx';
import { tokenInAddress } from './session.ts';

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
