import { useQuery } from '@tanstack/react-query';
import { Check } from 'lucide-react';
import { toast } from 'sonner';
import { api } from '../../api/client.ts';
import { ProviderButton, ProviderProblem } from '../../features/account/providers.tsx';
import { refreshSession, useSession } from '../../session/session.ts';
import { Badge } from '../../ui/badge.tsx';
import { Form, type FormValues } from '../../ui/form.tsx';
import { EmailField, NameField, NewPasswordField, PasswordField } from '../../ui/form-fields.tsx';
import { Row, Rows, Section } from '../../ui/section.tsx';
import { LoadFailed, Loading } from '../../ui/states.tsx';

async function saveName({ name }: FormValues): Promise<void> {
  await api('POST', '/auth/update-user', { name });
  await refreshSession();
  toast('Name saved');
}

async function changePassword(values: FormValues, form: HTMLFormElement): Promise<void> {
  await api('POST', '/auth/change-password', values);
  form.reset();
  toast('Password changed');
}

function WaysIn() {
  const { providers } = useSession();
  const {
    data: linked,
    error,
    refetch,
  } = useQuery({
    queryKey: ['linked-accounts'],
    queryFn: async () =>
      (await api<{ providerId: string }[]>('GET', '/auth/list-accounts')).map(({ providerId }) => providerId),
  });
  if (!linked) return error ? <LoadFailed error={error} retry={refetch} /> : <Loading />;
  return (
    <>
      {linked.includes('credential') && (
        <Section title="Password" lead="Changing it signs you out everywhere else." isNarrow>
          <Form action="Change password" align="start" submit={changePassword}>
            <PasswordField label="Current password" name="currentPassword" />
            <NewPasswordField label="New password" name="newPassword" />
          </Form>
        </Section>
      )}
      {providers.length > 0 && (
        <Section title="Sign-in providers" lead="A provider must know you by the same email address.">
          <ProviderProblem />
          <Rows label="Sign-in providers">
            {providers.map(({ id, name }) => (
              <Row key={id} title={name}>
                {linked.includes(id) ? (
                  <Badge tone="good" icon={Check}>
                    Linked
                  </Badge>
                ) : (
                  <ProviderButton provider={id} isLinking>{`Link ${name}`}</ProviderButton>
                )}
              </Row>
            ))}
          </Rows>
        </Section>
      )}
    </>
  );
}

export function ProfilePage() {
  const { user } = useSession();
  return (
    <>
      <Section title="Profile" isNarrow>
        <Form action="Save name" align="start" submit={saveName}>
          <NameField defaultValue={user?.name} />
          <EmailField value={user?.email} disabled />
        </Form>
      </Section>
      <WaysIn />
    </>
  );
}
