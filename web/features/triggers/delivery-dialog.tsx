import { useQuery } from '@tanstack/react-query';
import { Pin, RotateCw } from 'lucide-react';
import type { Delivery } from '../../../worker/workflow/delivery.ts';
import { formatBytes } from '../../../worker/workflow/limits.ts';
import { useEditorStore } from '../../draft/store.ts';
import { useCan } from '../../session/permissions.ts';
import { Button } from '../../ui/button.tsx';
import { CodeBlock } from '../../ui/code-block.tsx';
import { Dialog, DialogActions } from '../../ui/dialog.tsx';
import { formatTime } from '../../ui/time.ts';
import { Outcome } from './outcome.tsx';
import { givesSample, usePinSample, useRedeliver } from './queries.ts';

const SHOWN_BYTES = 256 * 1024;

/** Null for bytes that are not UTF-8. */
async function fetchText(url: string): Promise<string | null> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`The server answered ${response.status}`);
  const text = await response.text();
  return /[\0\ufffd]/.test(text) ? null : text;
}

function Body({ id, size }: { id: string; size: number }) {
  const url = `/api/deliveries/${id}/body`;
  const { data: text } = useQuery({
    queryKey: ['delivery-body', id],
    queryFn: () => fetchText(url),
    enabled: size <= SHOWN_BYTES,
    staleTime: Number.POSITIVE_INFINITY,
  });
  return (
    <>
      {text && <CodeBlock label="Body" text={text} />}
      <a href={url} download className="w-fit text-xs font-medium text-accent">
        Download the body ({formatBytes(size)})
      </a>
    </>
  );
}

function Request({ id, request }: { id: string; request: NonNullable<Delivery['request']> }) {
  const { method, path, query, headers, size, hasBody } = request;
  const head = [`${method} ${path}${query}`.trim(), ...headers.map(([name, value]) => `${name}: ${value}`)];
  return (
    <>
      {hasBody && size ? <Body id={id} size={size} /> : null}
      {!hasBody && <p className="text-xs text-muted">The body was not kept, so this cannot be delivered again.</p>}
      <CodeBlock label="Headers, without credentials" text={head.join('\n')} />
    </>
  );
}

export function DeliveryDialog({ delivery, onClose }: { delivery: Delivery; onClose(): void }) {
  const { id, trigger, receivedAt, reason, request, runId, canRedeliver } = delivery;
  const store = useEditorStore();
  const pin = usePinSample(trigger);
  const redeliver = useRedeliver();
  const [canPin, canWrite] = [useCan('draft'), useCan('write')];
  return (
    <Dialog title="Delivery" description={formatTime(receivedAt)} onClose={onClose}>
      <div className="flex items-start gap-2">
        <Outcome delivery={delivery} />
        <p className="min-w-0 wrap-anywhere">{reason}</p>
      </div>
      <DialogActions>
        {runId && (
          <Button
            onClick={() => {
              onClose();
              store.setState({ runId });
            }}
          >
            Show run
          </Button>
        )}
        {canPin && givesSample(delivery) && (
          <Button icon={Pin} disabled={pin.isPending} onClick={() => pin.mutate(delivery, { onSuccess: onClose })}>
            Pin as sample
          </Button>
        )}
        {canWrite && canRedeliver && (
          <Button
            icon={RotateCw}
            disabled={redeliver.isPending}
            onClick={() => redeliver.mutate(delivery, { onSuccess: onClose })}
          >
            Deliver again
          </Button>
        )}
      </DialogActions>
      {request && <Request id={id} request={request} />}
    </Dialog>
  );
}
