import { api } from '../../api/client.ts';
import { startAfresh } from '../../session/session.ts';
import { Dialog } from '../../ui/dialog.tsx';
import { Form } from '../../ui/form.tsx';
import { NameField } from '../../ui/form-fields.tsx';

export const NewWorkspaceForm = () => (
  <Form action="Create workspace" submit={(values) => api('POST', '/workspaces', values).then(startAfresh)}>
    <NameField label="Workspace name" autoComplete="off" />
  </Form>
);

export const NewWorkspaceDialog = ({ onClose }: { onClose(): void }) => (
  <Dialog title="New workspace" description="It shares nothing with your others." size="narrow" onClose={onClose}>
    <NewWorkspaceForm />
  </Dialog>
);
