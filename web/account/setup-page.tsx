import { api } from '../api/client.ts';
import { Field, Input } from '../ui/field.tsx';
import { AccountForm } from './account-form.tsx';

async function setUp(values: Record<string, FormDataEntryValue>): Promise<void> {
  // The token is in the fragment, which browsers keep out of logs and referrers.
  await api('POST', '/setup', { ...values, token: location.hash.slice(1) });
  location.replace('/');
}

export function SetupPage() {
  return (
    <AccountForm title="Make the owner's account" action="Create account" submit={setUp}>
      <Field label="Name">{(control) => <Input {...control} name="name" autoComplete="name" required />}</Field>
      <Field label="Email">
        {(control) => <Input {...control} name="email" type="email" autoComplete="email" required />}
      </Field>
      <Field label="Password" hint="At least 8 characters">
        {(control) => (
          <Input {...control} name="password" type="password" autoComplete="new-password" minLength={8} required />
        )}
      </Field>
    </AccountForm>
  );
}
