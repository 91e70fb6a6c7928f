import { useQuery } from '@tanstack/react-query';
import { LayoutGrid, Plus, Workflow } from 'lucide-react';
import { useState } from 'react';
import { workflowsQuery } from '../../api/queries.ts';
import { BLANK, useCreateWorkflow } from '../../api/workflows.ts';
import { TransferMenu } from '../../features/transfer/transfer-menu.tsx';
import { foldersOf } from '../../features/workflows/folder-dialog.tsx';
import { Starters } from '../../features/workflows/starters.tsx';
import { WorkflowList } from '../../features/workflows/workflow-list.tsx';
import { useCan } from '../../session/permissions.ts';
import { Button } from '../../ui/button.tsx';
import { Dialog } from '../../ui/dialog.tsx';
import { PageHeader } from '../../ui/page.tsx';
import { LoadFailed, Loading, Notice } from '../../ui/states.tsx';

/** With no more workflows than this, the starters are on the page itself. */
const FEW = 3;

export function WorkflowsPage() {
  const { data: workflows, error, refetch } = useQuery(workflowsQuery);
  const [chosenFolder, setFolder] = useState<string>();
  const [isBrowsing, setBrowsing] = useState(false);
  const folder = foldersOf(workflows).find((name) => name === chosenFolder);
  const create = useCreateWorkflow(folder);
  const canCreate = useCan('draft');
  return (
    <>
      <PageHeader title="Workflows">
        <TransferMenu />
        {canCreate && (
          <>
            <Button icon={LayoutGrid} onClick={() => setBrowsing(true)}>
              Starters
            </Button>
            <Button tone="primary" icon={Plus} disabled={create.isPending} onClick={() => create.mutate(BLANK)}>
              New workflow
            </Button>
          </>
        )}
      </PageHeader>
      {!workflows && (error ? <LoadFailed error={error} retry={refetch} /> : <Loading />)}
      {workflows?.length === 0 && (
        <Notice title="No workflows yet" icon={Workflow}>
          {canCreate && 'Draw one from nothing, or begin with a starter.'}
        </Notice>
      )}
      {workflows && workflows.length > 0 && <WorkflowList workflows={workflows} folder={folder} onFolder={setFolder} />}
      {canCreate && workflows && workflows.length <= FEW && (
        <>
          <h2 className="mt-4 text-base font-semibold">Begin with a starter</h2>
          <Starters folder={folder} />
        </>
      )}
      {isBrowsing && (
        <Dialog
          title="Starters"
          description="You get a copy of your own to change."
          size="full"
          onClose={() => setBrowsing(false)}
        >
          <Starters folder={folder} />
        </Dialog>
      )}
    </>
  );
}
