import { useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import type { WorkflowNode } from '../../../worker/workflow/document.ts';
import type { RequestDraft } from '../../../worker/workflow/requests/draft.ts';
import { useEditor } from '../../draft/store.ts';
import { Dialog } from '../../ui/dialog.tsx';
import { ConnectionChoice } from './connection-choice.tsx';
import { DraftReview, OperationReview } from './draft-review.tsx';
import { OperationList } from './operation-list.tsx';
import { useReader } from './reader.ts';
import { SourceForm } from './source-form.tsx';

/** The fields that say what is sent. Those that say how the answer is read stay as they are. */
const REQUEST_FIELDS = ['url', 'method', 'query', 'headers', 'body', 'bodyType', 'nestedFields', 'paging'];

export function ImportDialog({ node, onClose }: { node: WorkflowNode; onClose(): void }) {
  const edit = useEditor((state) => state.edit);
  const reader = useReader();
  const [operation, setOperation] = useState<string>();
  const [accepted, setAccepted] = useState<RequestDraft>();
  const read = useMutation({
    mutationFn: (source: string | File) => reader.ask('read', source),
    onError: reader.stop,
    meta: { showsOwnError: true },
    // A command may hold a secret, which the cache should not keep.
    gcTime: 0,
  });

  function fillIn({ config, label }: RequestDraft, connection?: string) {
    const cleared = Object.fromEntries(REQUEST_FIELDS.map((field) => [field, null]));
    const set = { ...(label && { label }), ...(connection && { connection }) };
    edit({ op: 'updateNode', id: node.id, set, config: { ...cleared, ...config } });
    onClose();
  }
  const accept = (draft: RequestDraft) => (draft.connection ? setAccepted(draft) : fillIn(draft));

  const { data } = read;
  if (accepted?.connection) {
    return (
      <Dialog
        key="connection"
        title="Keep the credential in a connection"
        description="The workflow itself then holds no secret."
        onClose={onClose}
      >
        <ConnectionChoice suggested={accepted.connection} onChoose={(name) => fillIn(accepted, name)} />
      </Dialog>
    );
  }
  return (
    <Dialog title={data?.title ?? 'Fill in the request'} size="wide" onClose={onClose}>
      {/* It stays mounted, so that going back finds what was pasted. */}
      <div hidden={data !== undefined}>
        <SourceForm isReading={read.isPending} error={read.error} onRead={read.mutate} />
      </div>
      {data?.draft && <DraftReview draft={data.draft} onBack={read.reset} onAccept={accept} />}
      {data?.operations && !operation && <OperationList operations={data.operations} onChoose={setOperation} />}
      {operation && (
        <OperationReview reader={reader} id={operation} onBack={() => setOperation(undefined)} onAccept={accept} />
      )}
    </Dialog>
  );
}
