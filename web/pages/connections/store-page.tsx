import { useQuery } from '@tanstack/react-query';
import { Pencil, Plus, Trash2 } from 'lucide-react';
import { useState } from 'react';
import type { StoreEntry } from '../../../worker/shapes/key-values.ts';
import { storeKeyPath, storeQuery } from '../../api/store.ts';
import { StoreKeyDialog } from '../../features/connections/store-key-dialog.tsx';
import { useEditing } from '../../features/connections/use-editing.ts';
import { OnlyWith } from '../../session/only-with.tsx';
import { Button, IconButton } from '../../ui/button.tsx';
import { Confirm } from '../../ui/confirm.tsx';
import { Input } from '../../ui/field.tsx';
import { CARD, PageHeader } from '../../ui/page.tsx';
import { CursorPager, useCursor } from '../../ui/pager.tsx';
import { RelativeTime } from '../../ui/relative-time.tsx';
import { LoadFailed, Loading, Notice } from '../../ui/states.tsx';

const SHOWN_CHARACTERS = 300;

function KeyRow({ entry, onEdit, onDelete }: { entry: StoreEntry; onEdit(): void; onDelete(): void }) {
  const { key, value, updatedAt, expiresAt } = entry;
  return (
    <li className="flex items-center gap-1 py-3 pr-2 pl-4">
      <div className="min-w-0 flex-1 pr-2">
        <p className="truncate font-medium">{key}</p>
        <p className="truncate font-mono text-xs text-muted">{JSON.stringify(value).slice(0, SHOWN_CHARACTERS)}</p>
      </div>
      <div className="pr-2 text-right text-xs text-muted">
        <p>
          Changed <RelativeTime time={updatedAt} />
        </p>
        {expiresAt && (
          <p>
            Expires <RelativeTime time={expiresAt} />
          </p>
        )}
      </div>
      <OnlyWith permission="write">
        <IconButton label={`Edit ${key}`} icon={Pencil} onClick={onEdit} />
        <IconButton label={`Delete ${key}`} icon={Trash2} onClick={onDelete} />
      </OnlyWith>
    </li>
  );
}

export function StorePage() {
  const [prefix, setPrefix] = useState('');
  const place = useCursor();
  const { data: page, error, refetch } = useQuery(storeQuery(prefix, place.cursor));
  const { editing, setEditing, askToDelete, confirmation } = useEditing<StoreEntry>(storeKeyPath, refetch);

  function search(text: string) {
    setPrefix(text);
    place.reset();
  }

  return (
    <>
      <PageHeader title="Store" description="What this workspace's workflows keep between runs">
        <OnlyWith permission="write">
          <Button tone="primary" icon={Plus} onClick={() => setEditing({})}>
            New key
          </Button>
        </OnlyWith>
      </PageHeader>
      <Input
        type="search"
        aria-label="Keys that start with"
        placeholder="Keys that start with"
        className="mb-3 max-w-72"
        value={prefix}
        onChange={({ target }) => search(target.value)}
      />
      {!page && (error ? <LoadFailed error={error} retry={refetch} /> : <Loading />)}
      {page?.items.length === 0 && (
        <Notice title={prefix ? 'No key starts like that' : 'No keys yet'}>
          The Store steps keep values, counters and claims here.
        </Notice>
      )}
      <ul aria-label="Keys" className={`${CARD} divide-y overflow-hidden empty:hidden`}>
        {page?.items.map((entry) => (
          <KeyRow
            key={entry.key}
            entry={entry}
            onEdit={() => setEditing({ stored: entry })}
            onDelete={() => askToDelete(entry.key)}
          />
        ))}
      </ul>
      <CursorPager place={place} next={page?.next} labels={['Previous', 'Next']} />
      {editing && <StoreKeyDialog stored={editing.stored} onClose={() => setEditing(undefined)} />}
      {confirmation && <Confirm {...confirmation}>A counter starts again at 0, and a claim can be made again.</Confirm>}
    </>
  );
}
