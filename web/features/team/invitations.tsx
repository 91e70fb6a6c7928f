import { useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import type { Invitation, Link } from '../../../worker/shapes/team.ts';
import { api } from '../../api/client.ts';
import { Badge } from '../../ui/badge.tsx';
import { Button } from '../../ui/button.tsx';
import { CopyField } from '../../ui/copy-field.tsx';
import { Dialog } from '../../ui/dialog.tsx';
import { Field } from '../../ui/field.tsx';
import { Form, type FormValues } from '../../ui/form.tsx';
import { EmailField } from '../../ui/form-fields.tsx';
import { Row, Section } from '../../ui/section.tsx';
import { formatTime } from '../../ui/time.ts';
import { PagedRows, refreshTeam } from './paged-rows.tsx';
import { ROLE_LABELS, ROLES_EXPLAINED, RoleSelect } from './roles.tsx';

export function InviteDialog({ onClose }: { onClose(): void }) {
  const [made, setMade] = useState<Link>();

  async function invite(values: FormValues): Promise<void> {
    setMade(await api<Link>('POST', '/invitations', values));
    await refreshTeam();
  }

  return (
    <Dialog
      title="Invite someone"
      description="Runnel sends no mail, so you pass the link on yourself."
      onClose={onClose}
    >
      {made ? (
        <CopyField
          label="Invitation link"
          value={made.url}
          hint={`It is shown only now, and works once, until ${formatTime(made.expiresAt)}`}
        />
      ) : (
        <Form action="Make link" align="end" submit={invite}>
          <EmailField autoComplete="off" />
          <Field label="Role" hint={ROLES_EXPLAINED}>
            {(control) => <RoleSelect {...control} name="role" defaultValue="editor" />}
          </Field>
        </Form>
      )}
    </Dialog>
  );
}

export function Invitations() {
  const revoke = useMutation({
    mutationFn: (id: string) => api('DELETE', `/invitations/${id}`),
    onSuccess: refreshTeam,
  });
  return (
    <Section title="Invitations">
      <PagedRows<Invitation> label="Invitations" path="/invitations" empty="No invitation is open">
        {({ id, email, role, expiresAt }) => (
          <Row key={id} title={email} detail={`Expires ${formatTime(expiresAt)}`}>
            <Badge>{ROLE_LABELS[role]}</Badge>
            <Button
              aria-label={`Revoke the invitation of ${email}`}
              disabled={revoke.isPending}
              onClick={() => revoke.mutate(id)}
            >
              Revoke
            </Button>
          </Row>
        )}
      </PagedRows>
    </Section>
  );
}
