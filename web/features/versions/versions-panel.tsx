import { useQuery } from '@tanstack/react-query';
import { GitCommitVertical } from 'lucide-react';
import { useState } from 'react';
import { fetchPage } from '../../api/runs.ts';
import { useEditor } from '../../draft/store.ts';
import { Badge } from '../../ui/badge.tsx';
import { CursorPager, useCursor } from '../../ui/pager.tsx';
import { LoadFailed, Loading, Notice } from '../../ui/states.tsx';
import { formatTime } from '../../ui/time.ts';
import type { Version } from './queries.ts';
import { VersionDialog } from './version-dialog.tsx';

/** The editor's Versions tab. */
export function VersionsPanel() {
  const workflowId = useEditor((state) => state.workflowId);
  const latest = useEditor((state) => state.published?.version);
  const place = useCursor();
  const [shown, setShown] = useState<number>();
  const { data, error, refetch } = useQuery({
    queryKey: ['versions', workflowId, latest, place.cursor],
    queryFn: () => fetchPage<Version>(`/workflows/${workflowId}/versions`, { cursor: place.cursor }),
  });
  if (!data) return error ? <LoadFailed error={error} retry={refetch} /> : <Loading />;
  if (data.items.length === 0) {
    return (
      <Notice title="No versions yet" icon={GitCommitVertical}>
        Each publish keeps one, to compare with and go back to.
      </Notice>
    );
  }
  return (
    <>
      <ul aria-label="Versions" className="divide-y border-b">
        {data.items.map(({ version, createdAt }, position) => (
          <li key={version}>
            <button
              type="button"
              className="flex w-full cursor-pointer items-center gap-3 px-3 py-2 text-left -outline-offset-2 hover:bg-subtle"
              onClick={() => setShown(version)}
            >
              <GitCommitVertical aria-hidden className="size-4 shrink-0 text-muted" />
              <span className="flex-1">
                <span className="block font-medium">Version {version}</span>
                <span className="text-xs text-muted">{formatTime(createdAt)}</span>
              </span>
              {position === 0 && !place.cursor && <Badge tone="good">Live</Badge>}
            </button>
          </li>
        ))}
      </ul>
      <CursorPager place={place} next={data.next} />
      {shown !== undefined && <VersionDialog version={shown} onClose={() => setShown(undefined)} />}
    </>
  );
}
