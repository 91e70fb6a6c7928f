import { useMutation } from '@tanstack/react-query';
import { Check, Paperclip, X } from 'lucide-react';
import { type ReactNode, useEffect } from 'react';
import type { ChatMessage, ChatReply } from '../../../worker/workflow/chat.ts';
import { Failure } from '../../data-view/failure.tsx';
import { Badge } from '../../ui/badge.tsx';
import { Button } from '../../ui/button.tsx';
import { StatusIcon } from '../../ui/status.tsx';
import { type Conversation, decide, followReply, isFinal } from './conversation.ts';
import { Markdown } from './markdown.tsx';

interface ApprovalProps {
  approval: ChatReply['approvals'][number];
  onDecide(approved: boolean): Promise<unknown>;
}

function Approval({ approval: { label, message }, onDecide }: ApprovalProps) {
  const decision = useMutation({ mutationFn: onDecide });
  const isSent = decision.isPending || decision.isSuccess;
  return (
    <fieldset aria-label={label} className="grid min-w-0 gap-2 rounded-lg border border-warn/30 bg-warn/5 p-3">
      <p className="whitespace-pre-wrap wrap-anywhere">{message || label}</p>
      <div className="flex justify-end gap-2">
        <Button tone="danger" icon={X} disabled={isSent} onClick={() => decision.mutate(false)}>
          Reject
        </Button>
        <Button tone="primary" icon={Check} disabled={isSent} onClick={() => decision.mutate(true)}>
          Approve
        </Button>
      </div>
    </fieldset>
  );
}

interface ExchangeProps {
  conversation: Conversation;
  message: ChatMessage;
  footer?: ReactNode;
}

/** One message and its reply. */
export function Exchange({ conversation, message: { id, text, files, reply }, footer }: ExchangeProps) {
  const isOpen = !isFinal(reply);
  useEffect(() => {
    if (!isOpen) return undefined;
    const leaving = new AbortController();
    void followReply(conversation, id, leaving.signal);
    return () => leaving.abort();
  }, [conversation, id, isOpen]);

  return (
    <article className="grid grid-cols-1 gap-3">
      <div className="ml-auto grid max-w-[85%] justify-items-end gap-1">
        {text && <p className="rounded-2xl bg-subtle px-3.5 py-2 whitespace-pre-wrap wrap-anywhere">{text}</p>}
        {files.map((name, index) => (
          <Badge key={index} icon={Paperclip} className="max-w-56">
            <span className="truncate">{name}</span>
          </Badge>
        ))}
      </div>
      <div aria-busy={reply.status === 'working'} className="grid grid-cols-1 gap-2">
        {reply.status === 'failed' ? <Failure>{reply.text}</Failure> : reply.text && <Markdown text={reply.text} />}
        {reply.approvals.map((approval) => (
          <Approval
            key={approval.key}
            approval={approval}
            onDecide={(approved) => decide(conversation, id, approval.key, approved)}
          />
        ))}
        {isOpen && (
          <p className="flex items-center gap-1.5 text-xs text-muted">
            <StatusIcon status={reply.status === 'working' ? 'running' : 'waiting'} />
            {reply.status === 'working' ? 'Working' : 'Waiting. You can leave this page and come back'}
          </p>
        )}
        {footer}
      </div>
    </article>
  );
}
