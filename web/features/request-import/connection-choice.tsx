import { useQuery } from '@tanstack/react-query';
import type { SuggestedConnection } from '../../../worker/workflow/requests/draft.ts';
import { connectionsQuery, connectionTypesQuery } from '../../api/connections.ts';
import { ConnectionForm } from '../../connection-form/connection-form.tsx';
import { Button } from '../../ui/button.tsx';
import { LoadFailed, Loading } from '../../ui/states.tsx';

const urlOf = ({ baseUrl }: Record<string, unknown>) => URL.parse(String(baseUrl));

interface ConnectionChoiceProps {
  suggested: SuggestedConnection;
  /** Without a name, the step keeps the connection that it has. */
  onChoose(name?: string): void;
}

/** Makes the suggested connection, or takes one that the workspace has for the same service. */
export function ConnectionChoice({ suggested, onChoose }: ConnectionChoiceProps) {
  const { data: types, error, refetch } = useQuery(connectionTypesQuery);
  const { data: connections = [] } = useQuery(connectionsQuery);
  if (!types) return error ? <LoadFailed error={error} retry={refetch} /> : <Loading />;
  const type = types.find((candidate) => candidate.type === suggested.type);
  const url = urlOf(suggested.values);
  const existing = connections.filter(({ values }) => url && urlOf(values)?.origin === url.origin);
  const name = url?.hostname.replace(/[^\w.-]/g, '');
  const isFree = !connections.some((connection) => connection.name === name);
  return (
    <>
      <div className="flex flex-wrap gap-2 border-b pb-4">
        {existing.map((connection) => (
          <Button key={connection.name} onClick={() => onChoose(connection.name)}>
            Use {connection.name}
          </Button>
        ))}
        <Button onClick={() => onChoose()}>Fill in without it</Button>
      </div>
      {type && (
        <ConnectionForm
          type={type}
          suggestedName={(isFree && name) || undefined}
          suggestedValues={suggested.values}
          onSaved={(connection) => onChoose(connection.name)}
        />
      )}
    </>
  );
}
