import { useQuery } from '@tanstack/react-query';
import { Outlet } from '@tanstack/react-router';
import { api } from '../api/client.ts';
import { sessionQuery } from '../api/queries.ts';
import { Field, Input } from '../ui/field.tsx';
import { LoadFailed, Loading, Notice } from '../ui/states.tsx';
import { AccountForm } from './account-form.tsx';

/** Shows the sign-in form in place, so that a link still leads where it pointed. */
export function RequireSignIn() {
  const { data: session, error, refetch } = useQuery(sessionQuery);
  if (!session) return error ? <LoadFailed error={error} retry={refetch} /> : <Loading />;
  if (session.user) return <Outlet />;
  if (session.needsSetup) {
    return (
      <main className="flex h-dvh">
        <Notice title="This Runnel has no owner yet">Open the set-up link that it printed when it started.</Notice>
      </main>
    );
  }
  return (
    <AccountForm
      title="Sign in to Runnel"
      action="Sign in"
      submit={(values) => api('POST', '/auth/sign-in/email', values).then(() => refetch())}
    >
      <Field label="Email">
        {(control) => <Input {...control} name="email" type="email" autoComplete="email" required />}
      </Field>
      <Field label="Password">
        {(control) => <Input {...control} name="password" type="password" autoComplete="current-password" required />}
      </Field>
    </AccountForm>
  );
}
