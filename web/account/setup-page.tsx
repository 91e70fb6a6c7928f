import { api } from '../api/client.ts';
import { Door } from './door.tsx';
import { EmailField, NameField, NewPasswordField } from './fields.tsx';
import { Form, type FormValues } from './form.tsx';
import { tokenInAddress } from './session.ts';

async function setUp(values: FormValues): Promise<void> {
  await api('POST', '/setup', { ...values, token: tokenInAddress() });
  location.replace('/');
}

export function SetupPage() {
  return (
    <Door title="Make the owner's account">
      <Form action="Create account" submit={setUp}>
        <NameField />
        <EmailField />
        <NewPasswordField />
      </Form>
    </Door>
  );
}
