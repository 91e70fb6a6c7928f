import { useQuery } from '@tanstack/react-query';
import clsx from 'clsx';
import { Folder, SearchX } from 'lucide-react';
import { useState } from 'react';
import type { WorkflowSummary } from '../../../worker/shapes/common.ts';
import { latestRunsQuery } from '../../api/runs.ts';
import { lastEditedFirst } from '../../api/workflows.ts';
import { Button } from '../../ui/button.tsx';
import { Input } from '../../ui/field.tsx';
import { CARD } from '../../ui/page.tsx';
import { pageStart, RangePager } from '../../ui/pager.tsx';
import { Notice } from '../../ui/states.tsx';
import { foldersOf } from './folder-dialog.tsx';
import { WorkflowRow } from './workflow-row.tsx';

const ROWS = 50;
/** The accent colour is too faint on a tint of itself over the page. */
const FOLDER = 'aria-pressed:text-ink!';

/** Without case or accents, so that "cafe" finds "Café". */
const plain = (text: string) => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();

function matches({ name, folder }: WorkflowSummary, search: string): boolean {
  const text = plain(`${name} ${folder ?? ''}`);
  return plain(search)
    .split(/\s+/)
    .every((word) => text.includes(word));
}

interface WorkflowListProps {
  workflows: WorkflowSummary[];
  folder?: string;
  onFolder(folder: string | undefined): void;
}

export function WorkflowList({ workflows, folder, onFolder }: WorkflowListProps) {
  const { data: latestRuns } = useQuery(latestRunsQuery);
  const [search, setSearch] = useState('');
  const [position, setPosition] = useState(0);
  const folders = foldersOf(workflows);
  const found = lastEditedFirst(workflows).filter(
    (workflow) => (!folder || workflow.folder === folder) && matches(workflow, search),
  );
  const start = pageStart(position, ROWS, found.length);
  return (
    <>
      <div className="flex flex-wrap items-center gap-1">
        <div className="w-full sm:mr-2 sm:w-64">
          <Input
            type="search"
            aria-label="Search workflows"
            placeholder="Search workflows"
            value={search}
            onChange={({ target }) => setSearch(target.value)}
          />
        </div>
        {folders.length > 0 && (
          <Button tone="quiet" className={FOLDER} aria-pressed={!folder} onClick={() => onFolder(undefined)}>
            All
          </Button>
        )}
        {folders.map((name) => (
          <Button
            key={name}
            tone="quiet"
            className={FOLDER}
            icon={Folder}
            aria-pressed={name === folder}
            onClick={() => onFolder(name)}
          >
            <span className="max-w-40 truncate">{name}</span>
          </Button>
        ))}
      </div>
      {found.length === 0 && <Notice title="No workflow matches" icon={SearchX} />}
      <ul aria-label="Your workflows" className={clsx(CARD, 'divide-y overflow-hidden empty:hidden')}>
        {found.slice(start, start + ROWS).map((workflow) => (
          <WorkflowRow key={workflow.id} workflow={workflow} latestRun={latestRuns?.get(workflow.id)} />
        ))}
      </ul>
      <RangePager what="workflows" start={start} size={ROWS} total={found.length} onMove={setPosition} />
    </>
  );
}
