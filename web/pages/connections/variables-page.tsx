import { useQuery } from '@tanstack/react-query';
import { Copy, Pencil, Plus, Trash2 } from 'lucide-react';
import type { Variable } from '../../../worker/shapes/connections.ts';
import { variablePath, variablesQuery } from '../../api/connections.ts';
import { useEditing } from '../../features/connections/use-editing.ts';
import { VariableDialog } from '../../features/connections/variable-dialog.tsx';
import { OnlyWith } from '../../session/only-with.tsx';
import { Button, IconButton } from '../../ui/button.tsx';
import { copyText } from '../../ui/code-block.tsx';
import { Confirm } from '../../ui/confirm.tsx';
import { CARD, PageHeader } from '../../ui/page.tsx';
import { LoadFailed, Loading, Notice } from '../../ui/states.tsx';

function VariableRow({
  variable: { name, value },
  onEdit,
  onDelete,
}: {
  variable: Variable;
  onEdit(): void;
  onDelete(): void;
}) {
  return (
    <li className="flex items-center gap-1 py-3 pr-2 pl-4">
      <div className="min-w-0 flex-1 pr-2">
        <p className="truncate font-medium">{name}</p>
        <p className="truncate font-mono text-xs text-muted">{JSON.stringify(value)}</p>
      </div>
      <IconButton label={`Copy the template for ${name}`} icon={Copy} onClick={() => copyText(`{{ vars.${name} }}`)} />
      <OnlyWith permission="write">
        <IconButton label={`Edit ${name}`} icon={Pencil} onClick={onEdit} />
        <IconButton label={`Delete ${name}`} icon={Trash2} onClick={onDelete} />
      </OnlyWith>
    </li>
  );
}

export function VariablesPage() {
  const { data: variables, error, refetch } = useQuery(variablesQuery);
  const { editing, setEditing, askToDelete, confirmation } = useEditing<Variable>(variablePath, refetch);

  return (
    <>
      <PageHeader title="Variables" description="Values that every workflow of this workspace can read">
        <OnlyWith permission="write">
          <Button tone="primary" icon={Plus} onClick={() => setEditing({})}>
            New variable
          </Button>
        </OnlyWith>
      </PageHeader>
      {!variables && (error ? <LoadFailed error={error} retry={refetch} /> : <Loading />)}
      {variables?.length === 0 && (
        <Notice title="No variables yet">
          {'A variable is a value that every workflow can read, as {{ vars.name }}.'}
        </Notice>
      )}
      <ul aria-label="Variables" className={`${CARD} divide-y overflow-hidden empty:hidden`}>
        {variables?.map((variable) => (
          <VariableRow
            key={variable.name}
            variable={variable}
            onEdit={() => setEditing({ stored: variable })}
            onDelete={() => askToDelete(variable.name)}
          />
        ))}
      </ul>
      {editing && <VariableDialog stored={editing.stored} onClose={() => setEditing(undefined)} />}
      {confirmation && <Confirm {...confirmation}>Templates that read it will get no value.</Confirm>}
    </>
  );
}
