import { useMutation } from '@tanstack/react-query';
import { ExternalLink, KeyRound } from 'lucide-react';
import type { WorkflowNode } from '../../../worker/workflow/document.ts';
import { isObject, valueAt } from '../../../worker/workflow/json.ts';
import { api } from '../../api/client.ts';
import { useNeedsSecret } from '../../draft/needs-secret.ts';
import { useEditor } from '../../draft/store.ts';
import { useCan } from '../../session/permissions.ts';
import { Button } from '../../ui/button.tsx';
import { CodeBlock } from '../../ui/code-block.tsx';
import { type Credential, curlCommand, type SampleRequest } from './curl.ts';

function useAddress(kind: 'hooks' | 'forms' | 'chat', node: WorkflowNode): string {
  return `${location.origin}/${kind}/${useEditor((state) => state.workflowId)}/${encodeURIComponent(node.id)}`;
}

/** A command that needs an API key, and a button that makes one which can only start runs. */
function CommandWithKey({ url, keyName, sample }: { url: string; keyName: string; sample?: SampleRequest }) {
  const canMakeKey = useCan('write');
  const makeKey = useMutation({
    mutationFn: () => api<{ key: string }>('POST', '/keys', { name: keyName.slice(0, 100), scope: 'trigger' }),
  });
  const secret = makeKey.data ? { value: makeKey.data.key } : { variable: 'RUNNEL_API_KEY' };
  return (
    <>
      <CodeBlock
        label="curl command"
        text={curlCommand(url, { header: 'Authorization', prefix: 'Bearer ', secret }, sample)}
      />
      {canMakeKey && !makeKey.data && (
        <Button icon={KeyRound} disabled={makeKey.isPending} onClick={() => makeKey.mutate()}>
          Make a key for this command
        </Button>
      )}
      {makeKey.data && <p className="text-xs text-muted">Copy it now: the key is shown only this once.</p>}
    </>
  );
}

/** Undefined for a scheme whose requests only its sender can make. */
function tokenCredential({ auth, header }: WorkflowNode['config']): Credential | undefined {
  if (auth !== 'token' && auth !== 'jwt') return undefined;
  const name = typeof header === 'string' && header ? header : 'Authorization';
  return { header: name, prefix: /^authorization$/i.test(name) ? 'Bearer ' : '', secret: { variable: 'TOKEN' } };
}

export function WebhookAddress({ node }: { node: WorkflowNode }) {
  const url = useAddress('hooks', node);
  const name = useEditor((state) => state.document.name);
  const auth = node.config.auth ?? 'api-key';
  const sample = isObject(node.pinned) ? node.pinned : undefined;
  const credential = tokenCredential(node.config);
  const lacksSecret = useNeedsSecret(node) && !node.connection;
  let howToSend = (
    <p className="text-xs text-muted">
      Give the sender this address. It signs each request with the connection's secret.
    </p>
  );
  if (auth === 'api-key') howToSend = <CommandWithKey url={url} keyName={`Webhook of ${name}`} sample={sample} />;
  else if (auth === 'none' || credential)
    howToSend = <CodeBlock label="curl command" text={curlCommand(url, credential, sample)} />;
  return (
    <>
      <CodeBlock label="Address" text={url} />
      {howToSend}
      {lacksSecret && <p className="text-xs text-warn">Choose a connection above that holds the sender's secret.</p>}
    </>
  );
}

/** The link to a trigger's hosted page. */
export function PageAddress({ node, isOpen }: { node: WorkflowNode; isOpen: boolean }) {
  const isChat = node.type === 'trigger/chat';
  const url = useAddress(isChat ? 'chat' : 'forms', node);
  return (
    <>
      <CodeBlock label={isChat ? 'Chat link' : 'Form link'} text={url} />
      {isOpen && (
        <a
          href={url}
          target="_blank"
          rel="noreferrer"
          className="flex w-fit items-center gap-1.5 font-medium text-accent"
        >
          <ExternalLink aria-hidden className="size-4" />
          Open the {isChat ? 'chat' : 'form'}
        </a>
      )}
    </>
  );
}

export function TopicAddress({ node: { config, pinned } }: { node: WorkflowNode }) {
  if (typeof config.topic !== 'string' || !config.topic) return null;
  const url = `${location.origin}/api/topics/${encodeURIComponent(config.topic.toWellFormed())}`;
  const payload = valueAt(pinned, ['payload']);
  const sample = payload === undefined ? undefined : { body: payload };
  return <CommandWithKey url={url} keyName={`Topic ${config.topic}`} sample={sample} />;
}
