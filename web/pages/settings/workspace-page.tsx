import { useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import { toast } from 'sonner';
import { SIGN_UP_RULES, type SignUpRule } from '../../../worker/workflow/roles.ts';
import { api } from '../../api/client.ts';
import { useCan } from '../../session/permissions.ts';
import { refreshSession, startAfresh, useSession } from '../../session/session.ts';
import { Button } from '../../ui/button.tsx';
import { Confirm } from '../../ui/confirm.tsx';
import { Form, type FormValues } from '../../ui/form.tsx';
import { NameField } from '../../ui/form-fields.tsx';
import { Section } from '../../ui/section.tsx';

const RULE_NOTES: Record<SignUpRule, { label: string; hint: string }> = {
  invitation: { label: 'By invitation', hint: 'Only people with a link from an owner.' },
  open: { label: 'Anyone', hint: 'Each gets a workspace of their own. Their runs count against your Cloudflare plan.' },
  guests: { label: 'Anyone, and guests', hint: 'A visitor can also build before signing up, but not run or publish.' },
};

const saving = (method: string, path: string) => async (values: FormValues) => {
  await api(method, path, values);
  await refreshSession();
  toast('Saved');
};

function SignUpRules() {
  const { signUp } = useSession();
  return (
    <Section title="Who can sign up" lead="This holds for the whole instance.">
      <Form action="Save rule" align="start" submit={saving('PUT', '/sign-up-rule')}>
        <fieldset aria-label="Who can sign up" className="divide-y rounded-xl border bg-surface shadow-card">
          {SIGN_UP_RULES.map((rule) => (
            <label key={rule} className="flex cursor-pointer items-center gap-3 px-4 py-2.5">
              <input
                type="radio"
                name="signUp"
                value={rule}
                defaultChecked={rule === signUp}
                className="size-4 shrink-0 accent-accent"
              />
              <span className="grid">
                <span className="font-medium">{RULE_NOTES[rule].label}</span>
                <span className="text-xs text-muted">{RULE_NOTES[rule].hint}</span>
              </span>
            </label>
          ))}
        </fieldset>
      </Form>
    </Section>
  );
}

export function WorkspacePage() {
  const { workspace, ownsInstance } = useSession();
  const mayManage = useCan('manage');
  const [isLeaving, setLeaving] = useState(false);
  const leave = useMutation({
    mutationFn: () => api('POST', '/workspace/leave', { id: workspace?.id }),
    onSuccess: startAfresh,
  });
  return (
    <>
      {mayManage && (
        <Section title="Workspace" isNarrow>
          <Form action="Rename" align="start" submit={saving('PATCH', '/workspace')}>
            <NameField label="Workspace name" autoComplete="off" defaultValue={workspace?.name} />
          </Form>
        </Section>
      )}
      {ownsInstance && <SignUpRules />}
      <Section title="Leave" lead="Your keys stop working. Your workflows and connections stay.">
        <Button tone="danger" className="justify-self-start" onClick={() => setLeaving(true)}>
          Leave this workspace
        </Button>
      </Section>
      {isLeaving && (
        <Confirm
          title={`Leave ${workspace?.name}?`}
          action="Leave"
          isPending={leave.isPending}
          onConfirm={leave.mutate}
          onClose={() => setLeaving(false)}
        >
          Coming back takes a new invitation.
        </Confirm>
      )}
    </>
  );
}
