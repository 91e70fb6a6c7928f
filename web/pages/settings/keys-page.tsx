import { useMutation } from '@tanstack/react-query';
import { Plus } from 'lucide-react';
import { useState } from 'react';
import type { ApiKey } from '../../../worker/shapes/team.ts';
import { SCOPES, type Scope } from '../../../worker/workflow/roles.ts';
import { api } from '../../api/client.ts';
import { PagedRows, refreshTeam } from '../../features/team/paged-rows.tsx';
import { Badge } from '../../ui/badge.tsx';
import { Button } from '../../ui/button.tsx';
import { Confirm } from '../../ui/confirm.tsx';
import { CopyField } from '../../ui/copy-field.tsx';
import { Dialog } from '../../ui/dialog.tsx';
import { Field, Select } from '../../ui/field.tsx';
import { Form, type FormValues } from '../../ui/form.tsx';
import { NameField } from '../../ui/form-fields.tsx';
import { Row, Section } from '../../ui/section.tsx';
import { formatTime } from '../../ui/time.ts';

const SCOPE_NOTES: Record<Scope, { label: string; hint: string }> = {
  trigger: { label: 'Trigger only', hint: 'Starts published workflows, and reads nothing' },
  read: { label: 'Read', hint: 'Reads workflows and runs, and changes nothing' },
  write: { label: 'Write', hint: 'Does what an editor does, but makes no keys' },
};
const LIFETIMES = { 30: 'In 30 days', 90: 'In 90 days', 365: 'In a year' };

function NewKeyDialog({ onClose }: { onClose(): void }) {
  const [scope, setScope] = useState<Scope>('trigger');
  const [key, setKey] = useState<string>();

  async function make({ name, days }: FormValues): Promise<void> {
    const made = await api<{ key: string }>('POST', '/keys', { name, scope, expiresInDays: Number(days) || undefined });
    setKey(made.key);
    await refreshTeam();
  }

  return (
    <Dialog title="New API key" onClose={onClose}>
      {key ? (
        <CopyField label="Your key" value={key} hint='It is shown only now. Send it as "Authorization: Bearer <key>"' />
      ) : (
        <Form action="Make key" align="end" submit={make}>
          <NameField autoComplete="off" placeholder="What will use it" />
          <Field label="Scope" hint={SCOPE_NOTES[scope].hint}>
            {(control) => (
              <Select {...control} value={scope} onChange={({ target }) => setScope(target.value as Scope)}>
                {SCOPES.map((value) => (
                  <option key={value} value={value}>
                    {SCOPE_NOTES[value].label}
                  </option>
                ))}
              </Select>
            )}
          </Field>
          <Field label="Expires">
            {(control) => (
              <Select {...control} name="days">
                <option value="">Never</option>
                {Object.entries(LIFETIMES).map(([days, label]) => (
                  <option key={days} value={days}>
                    {label}
                  </option>
                ))}
              </Select>
            )}
          </Field>
        </Form>
      )}
    </Dialog>
  );
}

function KeyRow({ apiKey: { id, name, start, scope, maker, expiresAt, lastUsedAt } }: { apiKey: ApiKey }) {
  const [isRevoking, setRevoking] = useState(false);
  const revoke = useMutation({ mutationFn: () => api('DELETE', `/keys/${id}`), onSuccess: refreshTeam });
  const hasExpired = expiresAt !== null && Date.parse(expiresAt) <= Date.now();
  const facts = [
    `${start}…`,
    `Made by ${maker}`,
    lastUsedAt ? `Last used ${formatTime(lastUsedAt)}` : 'Never used',
    expiresAt && `${hasExpired ? 'Expired' : 'Expires'} ${formatTime(expiresAt)}`,
  ];
  return (
    <Row title={name} detail={facts.filter(Boolean).join(' · ')}>
      <Badge tone={hasExpired ? 'bad' : 'neutral'}>{hasExpired ? 'Expired' : SCOPE_NOTES[scope].label}</Badge>
      <Button aria-label={`Revoke ${name}`} onClick={() => setRevoking(true)}>
        Revoke
      </Button>
      {isRevoking && (
        <Confirm
          title={`Revoke ${name}?`}
          action="Revoke"
          isPending={revoke.isPending}
          onConfirm={revoke.mutate}
          onClose={() => setRevoking(false)}
        >
          Whatever uses this key is refused from now on.
        </Confirm>
      )}
    </Row>
  );
}

export function KeysPage() {
  const [isMaking, setMaking] = useState(false);
  const make = (
    <Button tone="primary" icon={Plus} onClick={() => setMaking(true)}>
      New key
    </Button>
  );
  return (
    <Section
      title="API keys"
      lead="For webhooks, scripts and MCP clients. A key ends when its maker leaves."
      action={make}
    >
      <PagedRows<ApiKey> label="API keys" path="/keys" empty="There are no keys yet">
        {(apiKey) => <KeyRow key={apiKey.id} apiKey={apiKey} />}
      </PagedRows>
      {isMaking && <NewKeyDialog onClose={() => setMaking(false)} />}
    </Section>
  );
}
