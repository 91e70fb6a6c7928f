import { useMutation } from '@tanstack/react-query';
import { KeyRound } from 'lucide-react';
import type { WorkflowNode } from '../../worker/workflow/document.ts';
import { api } from '../api/client.ts';
import { useEditor } from '../editor/store.ts';
import { Button } from '../ui/button.tsx';
import { CodeBlock } from '../ui/code-block.tsx';

const shellQuote = (text: string) => `'${text.replaceAll("'", `'\\''`)}'`;

function curlCommand(url: string, authorization?: string): string {
  const flags = [
    ...(authorization ? [`-H "Authorization: Bearer ${authorization}"`] : []),
    "-H 'Content-Type: application/json'",
    `-d '{"hello": "world"}'`,
  ];
  return [`curl ${shellQuote(url)}`, ...flags].join(' \\\n  ');
}

export function WebhookAddress({ node }: { node: WorkflowNode }) {
  const workflowId = useEditor((state) => state.workflowId);
  const name = useEditor((state) => state.document.name);
  const isPublished = useEditor((state) => state.published !== null);
  const makeKey = useMutation({
    mutationFn: () => api<{ key: string }>('POST', '/keys', { name: `Webhook of ${name}`.slice(0, 100) }),
  });
  const url = `${location.origin}/hooks/${workflowId}/${encodeURIComponent(node.id)}`;
  const needsKey = (node.config.auth ?? 'api-key') === 'api-key';

  return (
    <div className="grid gap-2 border-t pt-2">
      <CodeBlock label="Address" text={url} />
      <CodeBlock
        label="curl command"
        text={curlCommand(url, needsKey ? (makeKey.data?.key ?? '$RUNNEL_API_KEY') : undefined)}
      />
      {needsKey && !makeKey.data && (
        <Button icon={KeyRound} disabled={makeKey.isPending} onClick={() => makeKey.mutate()}>
          Make a key for this command
        </Button>
      )}
      {needsKey && makeKey.data && <p className="text-xs text-muted">Copy it now: the key is shown only this once.</p>}
      {!isPublished && <p className="text-xs text-warn">The address answers once the workflow is published.</p>}
    </div>
  );
}
