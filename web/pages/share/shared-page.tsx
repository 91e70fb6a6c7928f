import { useMutation, useQuery } from '@tanstack/react-query';
import { useParams } from '@tanstack/react-router';
import { CopyPlus, Download, Link2Off, MousePointerClick } from 'lucide-react';
import { useMemo, useState } from 'react';
import type { Workflow } from '../../../worker/shapes/common.ts';
import type { WorkflowDocument } from '../../../worker/workflow/document.ts';
import type { NodeType } from '../../../worker/workflow/node-type.ts';
import { ApiError, api } from '../../api/client.ts';
import { sessionQuery } from '../../api/queries.ts';
import { queryClient } from '../../api/query-client.ts';
import { GraphView } from '../../canvas/graph-view.tsx';
import { StepDetails } from '../../data-view/step-details.tsx';
import { useSession } from '../../session/session.ts';
import { Badge } from '../../ui/badge.tsx';
import { Button } from '../../ui/button.tsx';
import { onDemand } from '../../ui/on-demand.tsx';
import { LoadFailed, Loading, Notice } from '../../ui/states.tsx';

const SignIn = onDemand(async () => (await import('../../features/account/sign-in.tsx')).SignIn, <Loading />);

const WHY_LEFT_OUT =
  'The owner has set these. A shared copy never shows connections, addresses or headers, since they can hold secrets, and shows typed text only if the owner allows it. Duplicate the workflow and fill in your own to run it.';

interface Shared {
  document: WorkflowDocument;
  types: NodeType[];
}

function download(workflow: WorkflowDocument): void {
  const href = URL.createObjectURL(new Blob([JSON.stringify(workflow, null, 2)], { type: 'application/json' }));
  Object.assign(document.createElement('a'), { href, download: `${workflow.name}.json` }).click();
  URL.revokeObjectURL(href);
}

function SharedWorkflow({ document, types }: Shared) {
  const { user } = useSession();
  const catalogue = useMemo(() => new Map(types.map((type) => [type.type, type])), [types]);
  const [selectedId, select] = useState<string>();
  const [isSigningIn, setSigningIn] = useState(false);
  const duplicate = useMutation({
    mutationFn: () => api<Workflow>('POST', '/workflows', document),
    onSuccess: ({ id }) => location.assign(`/workflows/${id}`),
  });
  const selected = document.nodes.find(({ id }) => id === selectedId);

  if (isSigningIn && !user) {
    return (
      <SignIn
        lead="A duplicate needs a workspace to go to."
        onSignedIn={async () => {
          const { workspace } = await queryClient.fetchQuery({ ...sessionQuery, staleTime: 0 });
          if (!workspace) await api('POST', '/workspaces', { name: 'My workspace' });
          duplicate.mutate();
        }}
      />
    );
  }
  return (
    <div className="flex h-dvh flex-col">
      <header className="flex flex-wrap items-center gap-2 border-b bg-surface px-3 py-2">
        <div className="flex min-w-0 flex-1 basis-64 items-center gap-2">
          <a href="/" aria-label="Runnel" className="shrink-0 rounded-md p-1">
            <img src="/icon.svg" alt="" className="size-6" />
          </a>
          <h1 className="truncate text-[15px] font-semibold">{document.name}</h1>
          <Badge>Read only</Badge>
        </div>
        <div className="ml-auto flex gap-2">
          <Button icon={Download} onClick={() => download(document)}>
            Download
          </Button>
          <Button
            tone="primary"
            icon={CopyPlus}
            disabled={duplicate.isPending || duplicate.isSuccess}
            onClick={() => (user ? duplicate.mutate() : setSigningIn(true))}
          >
            Duplicate
          </Button>
        </div>
      </header>
      <main className="flex min-h-0 flex-1 flex-col md:flex-row">
        <section aria-label="Canvas" className="flex min-h-0 min-w-0 flex-1">
          <GraphView document={document} catalogue={catalogue} selectedId={selectedId} onSelect={select} />
        </section>
        <section
          aria-label="Step"
          className="grid overflow-y-auto border-t bg-surface max-md:h-56 md:w-88 md:border-t-0 md:border-l"
        >
          {selected ? (
            <StepDetails node={selected} type={catalogue.get(selected.type)}>
              {/* A shared step has a description only to list what was left out of it. */}
              {selected.description && <p className="rounded-lg bg-subtle p-2.5 text-xs">{WHY_LEFT_OUT}</p>}
            </StepDetails>
          ) : (
            <Notice title="Choose a step to see its settings" icon={MousePointerClick}>
              A step marked "Left out" has private settings, such as connections and addresses, that stay with its
              owner.
            </Notice>
          )}
        </section>
      </main>
    </div>
  );
}

export function SharedPage() {
  const { token = '' } = useParams({ strict: false });
  const { data, error, refetch } = useQuery({
    queryKey: ['shared', token],
    queryFn: () => api<Shared>('GET', `/shared/${encodeURIComponent(token)}`),
    staleTime: 'static',
  });
  if (data) return <SharedWorkflow {...data} />;
  if (!error) return <Loading />;
  return (
    <main className="flex h-dvh">
      {error instanceof ApiError && error.status === 404 ? (
        <Notice title={error.message} icon={Link2Off} />
      ) : (
        <LoadFailed error={error} retry={refetch} />
      )}
    </main>
  );
}
