import { useQuery } from '@tanstack/react-query';
import { Link } from '@tanstack/react-router';
import clsx from 'clsx';
import { UserCheck } from 'lucide-react';
import { useState } from 'react';
import type { Approval } from '../../../worker/workflow/run.ts';
import { approvalsQuery, useWorkflowName } from '../../api/runs.ts';
import { LongText } from '../../data-view/json-tree.tsx';
import { Decision } from '../../features/runs/timeline/decision.tsx';
import { CARD, PageHeader } from '../../ui/page.tsx';
import { CursorPager, useCursor } from '../../ui/pager.tsx';
import { RelativeTime } from '../../ui/relative-time.tsx';
import { LoadFailed, Loading, Notice } from '../../ui/states.tsx';
import { shortId } from '../../ui/words.ts';

const idOf = ({ runId, key, since }: Approval) => `${runId} ${key} ${since}`;

function Question({ approval, onDecided }: { approval: Approval; onDecided(): void }) {
  const { runId, workflow, key, label, message, since, rule } = approval;
  const nameOf = useWorkflowName();
  return (
    <li className={clsx(CARD, 'grid grid-cols-1 gap-3 p-4')}>
      <div className="wrap-anywhere">
        <h2 className="font-semibold">{label}</h2>
        <p className="text-xs text-muted">
          <Link to="/runs/$runId" params={{ runId }} className="underline hover:text-ink">
            {nameOf(workflow)} {shortId(runId)}
          </Link>{' '}
          · asked <RelativeTime time={since} />
        </p>
      </div>
      {message && <LongText text={message} first={2000} />}
      <Decision runId={runId} stepKey={key} hasRule={rule !== undefined} onDecided={onDecided} />
    </li>
  );
}

export function ApprovalsPage() {
  const place = useCursor();
  const { data, error, refetch } = useQuery(approvalsQuery(place.cursor));
  // The list comes from the index, which learns of a decision a moment later.
  const [decided, setDecided] = useState<string[]>([]);
  const waiting = data?.items.filter((approval) => !decided.includes(idOf(approval)));
  return (
    <>
      <PageHeader title="Approvals" description="Runs that wait for a person to decide." />
      {!data && (error ? <LoadFailed error={error} retry={refetch} /> : <Loading />)}
      {waiting?.length === 0 && (
        <Notice title="Nothing is waiting" icon={UserCheck}>
          A run shows up here when it reaches an Approval step.
        </Notice>
      )}
      <ul aria-label="Waiting approvals" className="grid grid-cols-1 gap-3 empty:hidden">
        {waiting?.map((approval) => (
          <Question
            key={idOf(approval)}
            approval={approval}
            onDecided={() => setDecided((ids) => [...ids, idOf(approval)])}
          />
        ))}
      </ul>
      <CursorPager place={place} next={data?.next} />
    </>
  );
}
