import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import type { Connection } from '../../worker/shapes/common.ts';
import type { ConnectionTypeInfo } from '../../worker/shapes/connections.ts';
import { connectionTypesQuery } from '../api/connections.ts';
import { Dialog } from '../ui/dialog.tsx';
import { Input } from '../ui/field.tsx';
import { LoadFailed, Loading, Notice } from '../ui/states.tsx';
import { ConnectionForm } from './connection-form.tsx';
import { TypeIcon } from './parts.tsx';

/** Up to this many types are taken in at a glance. */
const FEW_TYPES = 6;

function TypeChooser({ types, onChoose }: { types: ConnectionTypeInfo[]; onChoose(type: string): void }) {
  const [search, setSearch] = useState('');
  const found = types.filter(({ type, label }) =>
    `${label} ${type}`.toLowerCase().includes(search.trim().toLowerCase()),
  );
  return (
    <>
      {types.length > FEW_TYPES && (
        <Input
          autoFocus
          aria-label="Search services"
          placeholder="Search services"
          value={search}
          onChange={({ target }) => setSearch(target.value)}
        />
      )}
      {found.length === 0 && <Notice title="No such service">An HTTP connection works with any API.</Notice>}
      <ul className="grid grid-cols-1 gap-1 empty:hidden sm:grid-cols-2">
        {found.map((type) => (
          <li key={type.type}>
            <button
              type="button"
              onClick={() => onChoose(type.type)}
              className="flex w-full cursor-pointer items-center gap-2.5 rounded-lg p-2 text-left font-medium hover:bg-subtle"
            >
              <TypeIcon type={type} />
              {type.label}
            </button>
          </li>
        ))}
      </ul>
    </>
  );
}

interface ConnectionDialogProps {
  /** The connection to change. Unset for a new one. */
  stored?: Connection;
  /** The types that a new one may have. Unset for any. */
  types?: readonly string[];
  suggestedName?: string;
  onSaved?(connection: Connection): void;
  onClose(): void;
}

export function ConnectionDialog({ stored, types, suggestedName, onSaved, onClose }: ConnectionDialogProps) {
  const { data: installed, error, refetch } = useQuery(connectionTypesQuery);
  const [chosen, setChosen] = useState(stored?.type ?? (types?.length === 1 ? types[0] : undefined));
  const type = installed?.find((candidate) => candidate.type === chosen);
  const title = stored ? `Edit "${stored.name}"` : type ? `New connection: ${type.label}` : 'New connection';

  function saved(connection: Connection) {
    onSaved?.(connection);
    onClose();
  }

  return (
    <Dialog title={title} description={type?.description} onClose={onClose}>
      {!installed && (error ? <LoadFailed error={error} retry={refetch} /> : <Loading />)}
      {installed && !chosen && (
        <TypeChooser types={installed.filter((each) => types?.includes(each.type) ?? true)} onChoose={setChosen} />
      )}
      {installed && chosen && !type && <Notice title={`No installed plugin has the connection type "${chosen}"`} />}
      {type && <ConnectionForm type={type} stored={stored} suggestedName={suggestedName} onSaved={saved} />}
    </Dialog>
  );
}
