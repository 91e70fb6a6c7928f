import { useMutation, useQuery, useQueryClient } from '@tanstack/react-query';
import { Pencil, Plus, Trash2 } from 'lucide-react';
import type { Connection } from '../../../worker/shapes/common.ts';
import type { TestResult } from '../../../worker/shapes/connections.ts';
import { api } from '../../api/client.ts';
import { connectionPath, connectionsQuery, connectionTypesQuery } from '../../api/connections.ts';
import { ConnectButton } from '../../connection-form/connect-button.tsx';
import { ConnectionDialog } from '../../connection-form/connection-dialog.tsx';
import { Outcome, TypeIcon } from '../../connection-form/parts.tsx';
import { useEditing } from '../../features/connections/use-editing.ts';
import { OnlyWith } from '../../session/only-with.tsx';
import { Badge } from '../../ui/badge.tsx';
import { Button, IconButton } from '../../ui/button.tsx';
import { Confirm } from '../../ui/confirm.tsx';
import { CARD, PageHeader } from '../../ui/page.tsx';
import { LoadFailed, Loading, Notice } from '../../ui/states.tsx';

interface RowProps {
  connection: Connection;
  onEdit(): void;
  onDelete(): void;
}

function ConnectionRow({ connection, onEdit, onDelete }: RowProps) {
  const { name, values } = connection;
  const type = useQuery(connectionTypesQuery).data?.find((candidate) => candidate.type === connection.type);
  const queryClient = useQueryClient();
  const test = useMutation({
    mutationFn: () => api<TestResult>('POST', `${connectionPath(name)}/test`),
    // A test may be what finds that access was revoked.
    onSuccess: ({ ok }) => ok || queryClient.invalidateQueries(connectionsQuery),
  });
  const host = typeof values.baseUrl === 'string' && URL.parse(values.baseUrl)?.host;
  return (
    <li className="grid grid-cols-1 gap-2 py-3 pr-2 pl-4">
      <div className="flex items-center gap-1">
        <TypeIcon type={type} />
        <div className="min-w-0 flex-1 px-2">
          <p className="truncate font-medium">{name}</p>
          <p className="truncate text-xs text-muted">
            {[type?.label ?? connection.type, host].filter(Boolean).join(' · ')}
          </p>
        </div>
        <OnlyWith permission="write">
          {type?.testable && connection.status === 'ready' && (
            <Button aria-label={`Test ${name}`} disabled={test.isPending} onClick={() => test.mutate()}>
              {test.isPending ? 'Testing…' : 'Test'}
            </Button>
          )}
          <IconButton label={`Edit ${name}`} icon={Pencil} onClick={onEdit} />
          <IconButton label={`Delete ${name}`} icon={Trash2} onClick={onDelete} />
        </OnlyWith>
      </div>
      {connection.status === 'needs-authorization' && (
        <>
          <p className="text-muted wrap-anywhere">
            <Badge tone="warn">Needs authorization</Badge> {connection.statusReason}
          </p>
          <ConnectButton connection={connection} />
        </>
      )}
      {test.data && connection.status === 'ready' && <Outcome {...test.data} />}
    </li>
  );
}

export function ConnectionsPage() {
  const { data: connections, error, refetch } = useQuery(connectionsQuery);
  const { editing, setEditing, askToDelete, confirmation } = useEditing<Connection>(connectionPath, refetch);

  return (
    <>
      <PageHeader title="Connections" description="Credentials, stored encrypted, that steps use by name">
        <OnlyWith permission="write">
          <Button tone="primary" icon={Plus} onClick={() => setEditing({})}>
            New connection
          </Button>
        </OnlyWith>
      </PageHeader>
      {!connections && (error ? <LoadFailed error={error} retry={refetch} /> : <Loading />)}
      {connections?.length === 0 && (
        <Notice title="No connections yet">A connection keeps a service's key, encrypted, for steps to use.</Notice>
      )}
      <ul aria-label="Connections" className={`${CARD} divide-y overflow-hidden empty:hidden`}>
        {connections?.map((connection) => (
          <ConnectionRow
            key={`${connection.name} ${connection.updatedAt}`}
            connection={connection}
            onEdit={() => setEditing({ stored: connection })}
            onDelete={() => askToDelete(connection.name)}
          />
        ))}
      </ul>
      {editing && <ConnectionDialog stored={editing.stored} onClose={() => setEditing(undefined)} />}
      {confirmation && (
        <Confirm {...confirmation}>
          Steps and triggers that use it will fail until there is a connection of this name again.
        </Confirm>
      )}
    </>
  );
}
