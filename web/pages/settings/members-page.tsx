import { useMutation } from '@tanstack/react-query';
import { KeyRound, UserMinus, UserPlus } from 'lucide-react';
import { useState } from 'react';
import { toast } from 'sonner';
import type { Link, Member } from '../../../worker/shapes/team.ts';
import { api } from '../../api/client.ts';
import { Invitations, InviteDialog } from '../../features/team/invitations.tsx';
import { PagedRows, refreshTeam } from '../../features/team/paged-rows.tsx';
import { ROLE_LABELS, ROLES_EXPLAINED, RoleSelect } from '../../features/team/roles.tsx';
import { useCan } from '../../session/permissions.ts';
import { refreshSession, useSession } from '../../session/session.ts';
import { Badge } from '../../ui/badge.tsx';
import { Button } from '../../ui/button.tsx';
import { Confirm } from '../../ui/confirm.tsx';
import { CopyField } from '../../ui/copy-field.tsx';
import { Dialog } from '../../ui/dialog.tsx';
import { Menu } from '../../ui/menu.tsx';
import { Row, Section } from '../../ui/section.tsx';
import { formatTime } from '../../ui/time.ts';

function MemberControls({ member: { id, email, role } }: { member: Member }) {
  const isSelf = useSession().user?.id === id;
  const [isRemoving, setRemoving] = useState(false);
  const change = useMutation({
    mutationFn: (chosen: string) => api<Member>('PATCH', `/members/${id}`, { role: chosen }),
    async onSuccess(changed) {
      await refreshSession();
      await refreshTeam();
      toast(`${email} now has the role ${changed.role}`);
    },
  });
  const remove = useMutation({ mutationFn: () => api('DELETE', `/members/${id}`), onSuccess: refreshTeam });
  const reset = useMutation({ mutationFn: () => api<Link>('POST', '/reset-links', { email }) });
  return (
    <>
      <div className="w-24">
        <RoleSelect
          aria-label={`Role of ${email}`}
          value={change.isPending ? change.variables : role}
          onChange={({ target }) => change.mutate(target.value)}
        />
      </div>
      <Menu
        label={`More for ${email}`}
        items={[
          { label: 'Make a reset link', icon: KeyRound, onSelect: () => reset.mutate() },
          !isSelf && { label: 'Remove', icon: UserMinus, tone: 'danger', onSelect: () => setRemoving(true) },
        ]}
      />
      {isRemoving && (
        <Confirm
          title={`Remove ${email}?`}
          action="Remove"
          isPending={remove.isPending}
          onConfirm={remove.mutate}
          onClose={() => setRemoving(false)}
        >
          Their access ends at once. The API keys that they made stop working too, also where a webhook's sender uses
          one. Their workflows and connections stay.
        </Confirm>
      )}
      {reset.data && (
        <Dialog title={`A new password for ${email}`} description="Send them this link yourself." onClose={reset.reset}>
          <CopyField
            label="Reset link"
            value={reset.data.url}
            hint={`It works once, until ${formatTime(reset.data.expiresAt)}`}
          />
        </Dialog>
      )}
    </>
  );
}

export function MembersPage() {
  const { user } = useSession();
  const mayManage = useCan('manage');
  const [isInviting, setInviting] = useState(false);
  const invite = (
    <Button tone="primary" icon={UserPlus} onClick={() => setInviting(true)}>
      Invite
    </Button>
  );
  return (
    <>
      <Section title="Members" lead={ROLES_EXPLAINED} action={mayManage && invite}>
        <PagedRows<Member> label="Members" path="/members" empty="This workspace has no members">
          {(member) => (
            <Row
              key={member.id}
              title={member.id === user?.id ? `${member.name} (you)` : member.name}
              detail={member.email}
            >
              {mayManage ? <MemberControls member={member} /> : <Badge>{ROLE_LABELS[member.role]}</Badge>}
            </Row>
          )}
        </PagedRows>
      </Section>
      {mayManage && <Invitations />}
      {isInviting && <InviteDialog onClose={() => setInviting(false)} />}
    </>
  );
}
