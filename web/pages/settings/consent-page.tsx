import { useMutation, useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { api, type Page } from '../../api/client.ts';
import { useSession } from '../../session/session.ts';
import { Button } from '../../ui/button.tsx';
import { CenteredPage } from '../../ui/centered-page.tsx';
import { Field, Select } from '../../ui/field.tsx';
import { usePageTitle } from '../../ui/page.tsx';
import { Loading } from '../../ui/states.tsx';

export const ACCESS = { write: 'Read, change, publish and run workflows', read: 'Read workflows and their runs' };

/** Where the browser goes next. Unlike its name, a client cannot make this up. */
function destinationOf(redirect: string | null): string {
  const url = URL.parse(redirect ?? '');
  return url?.protocol.startsWith('http') ? url.host : `an application (${url?.protocol})`;
}

function Consent({ request, name }: { request: string; name: string }) {
  const { user, workspace, permissions } = useSession();
  const asked = new URLSearchParams(request);
  const scopes = asked.get('scope')?.split(' ') ?? [];
  const mayWrite = scopes.includes('write') && permissions.includes('write');
  const [wantsWrite, setWantsWrite] = useState(mayWrite);
  const { mutate, isPending, isSuccess, error } = useMutation({
    mutationFn(accept: boolean) {
      const granted = wantsWrite || !scopes.includes('read') ? scopes : scopes.filter((scope) => scope !== 'write');
      return api<{ url: string }>('POST', '/grants', { request, accept, scope: granted.join(' ') });
    },
    onSuccess: ({ url }) => location.assign(url),
    meta: { showsOwnError: true },
  });
  return (
    <CenteredPage
      title={`Let ${name} use Runnel?`}
      lead={`It will act as ${user?.email} in the workspace ${workspace?.name}.`}
    >
      <Field label="It may" problems={error ? [error.message] : []}>
        {(control) => (
          <Select
            {...control}
            value={wantsWrite ? 'write' : 'read'}
            onChange={({ target }) => setWantsWrite(target.value === 'write')}
          >
            {mayWrite && <option value="write">{ACCESS.write}</option>}
            {(scopes.includes('read') || !mayWrite) && <option value="read">{ACCESS.read}</option>}
          </Select>
        )}
      </Field>
      <p className="text-xs text-muted wrap-anywhere">
        The application chose its own name. Allow it only if you started this, and expect to go on to{' '}
        <strong className="font-semibold text-ink">{destinationOf(asked.get('redirect_uri'))}</strong>. You can shut it
        out again in Settings, under MCP.
      </p>
      <div className="flex justify-end gap-2">
        <Button disabled={isPending || isSuccess} onClick={() => mutate(false)}>
          Deny
        </Button>
        <Button tone="primary" disabled={isPending || isSuccess} onClick={() => mutate(true)}>
          Allow
        </Button>
      </div>
    </CenteredPage>
  );
}

export function ConsentPage() {
  usePageTitle('Connect an application');
  const request = new URLSearchParams(location.search).get('request') ?? '';
  const id = new URLSearchParams(request).get('client_id') ?? '';
  const { data, error } = useQuery({
    queryKey: ['oauth-client', id],
    queryFn: () => api<Page<{ name: string | null }>>('GET', `/oauth-clients?${new URLSearchParams({ id })}`),
  });
  if (!data && !error) return <Loading />;
  const client = data?.items[0];
  if (client) return <Consent request={request} name={client.name || 'an application'} />;
  const reason = 'It is not registered here, or asked to return to an address that it did not register.';
  return (
    <CenteredPage title="This application cannot connect" lead={error?.message ?? `${reason} Start again from it.`} />
  );
}
