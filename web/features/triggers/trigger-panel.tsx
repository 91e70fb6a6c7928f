import { useState } from 'react';
import type { Delivery, TriggerState } from '../../../worker/workflow/delivery.ts';
import { isTrigger, type WorkflowNode } from '../../../worker/workflow/document.ts';
import { limits } from '../../../worker/workflow/limits.ts';
import { useEditor } from '../../draft/store.ts';
import { useCan } from '../../session/permissions.ts';
import { Switch } from '../../ui/switch.tsx';
import { formatTime } from '../../ui/time.ts';
import { PageAddress, TopicAddress, WebhookAddress } from './addresses.tsx';
import { DeliveryLog } from './delivery-log.tsx';
import { EmailAddress } from './email-address.tsx';
import { Listen } from './listen.tsx';
import { PollStatus, TestPoll } from './poll.tsx';
import { useDeliveries, useTriggerState } from './queries.ts';
import { InferSchema } from './sample.tsx';
import { TopicMessages } from './topic-messages.tsx';

const FIRST_COUNT = 8;
const NO_DELIVERIES: Delivery[] = [];

function describeState({ published, offBecause, nextAt, poll }: TriggerState): string {
  if (offBecause) return `${offBecause}.`;
  if (!published) return 'It starts runs once the workflow is published.';
  if (nextAt && poll)
    return `The published version next ${poll.by === 'polling' ? 'polls' : 'tries'} on ${formatTime(nextAt)}.`;
  return nextAt ? `The published version next runs on ${formatTime(nextAt)}.` : 'It runs the published version.';
}

function LiveTrigger({ node }: { node: WorkflowNode }) {
  const { id, type } = node;
  const control = useTriggerState(id);
  const { state, change } = control;
  const isListening = Boolean(state?.listeningUntil);
  const [count, setCount] = useState(FIRST_COUNT);
  const { data: page, error } = useDeliveries(id, count, isListening);
  const canWrite = useCan('write');
  const polls = useEditor(({ catalogue }) => catalogue.get(type)?.polls);
  const takesRequests = type === 'trigger/webhook' || type === 'trigger/form' || type === 'trigger/email';
  const topic = type === 'trigger/topic' && typeof node.config.topic === 'string' ? node.config.topic : '';
  const showMore = () => setCount(Math.min(count * 5, limits.pageSize));

  return (
    <>
      <section aria-label="Trigger" className="grid grid-cols-1 gap-2.5 border-t pt-3">
        <div className="flex items-start justify-between gap-3">
          <div className="min-w-0">
            <h3 className="font-medium">Trigger</h3>
            <p className="min-h-4 text-xs text-muted">{state && describeState(state)}</p>
          </div>
          {state?.published && (
            <Switch
              label="Trigger is on"
              checked={state.enabled}
              disabled={!canWrite}
              onChange={(enabled) => change.mutate({ enabled })}
            />
          )}
        </div>
        {takesRequests && canWrite && (
          <Listen nodeId={id} control={control} deliveries={page?.items ?? NO_DELIVERIES} />
        )}
        {type === 'trigger/webhook' && <WebhookAddress node={node} />}
        {(type === 'trigger/form' || type === 'trigger/chat') && (
          <PageAddress node={node} isOpen={isListening || Boolean(state?.published)} />
        )}
        {type === 'trigger/email' && state && <EmailAddress nodeId={id} state={state} />}
        {type === 'trigger/topic' && <TopicAddress node={node} />}
        {state?.poll && <PollStatus nodeId={id} poll={state.poll} />}
        {polls && canWrite && <TestPoll nodeId={id} deliveries={page?.items ?? NO_DELIVERIES} />}
        <InferSchema node={node} />
      </section>
      {topic && <TopicMessages key={topic} topic={topic} />}
      <DeliveryLog
        deliveries={page?.items}
        error={error}
        onMore={page?.next && count < limits.pageSize ? showMore : undefined}
      />
    </>
  );
}

/** What a trigger has beyond its settings: its address, its switch and its log. Nothing for other nodes. */
export function TriggerPanel({ node }: { node: WorkflowNode }) {
  return isTrigger(node) && node.type !== 'trigger/manual' ? <LiveTrigger key={node.id} node={node} /> : null;
}
