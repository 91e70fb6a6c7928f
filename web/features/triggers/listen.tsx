import { LoaderCircle, Radio } from 'lucide-react';
import { useEffect, useEffectEvent, useRef } from 'react';
import type { Delivery } from '../../../worker/workflow/delivery.ts';
import { limits } from '../../../worker/workflow/limits.ts';
import { Button } from '../../ui/button.tsx';
import { givesSample, type TriggerControl, usePinSample } from './queries.ts';

interface ListenProps {
  nodeId: string;
  control: TriggerControl;
  /** Newest first. */
  deliveries: Delivery[];
}

/** Waits for the trigger's next event, and pins it as the sample that test runs start with. */
export function Listen({ nodeId, control: { state, change }, deliveries }: ListenProps) {
  const pin = usePinSample(nodeId);
  const until = state?.listeningUntil;
  // Kept past the end of listening, which the server can report before the log shows the event that ended it.
  const since = useRef<number>(undefined);
  useEffect(() => {
    if (until) since.current = Date.parse(until) - limits.listenMs;
  }, [until]);
  const heardSince = (time: number | undefined) =>
    deliveries.filter(({ receivedAt }) => time !== undefined && Date.parse(receivedAt) >= time);

  function stop() {
    since.current = undefined;
    change.mutate({ listening: false });
  }

  const takeEvent = useEffectEvent(() => {
    const event = heardSince(since.current).findLast(givesSample);
    if (!event) return;
    stop();
    pin.mutate(event);
  });
  useEffect(() => {
    if (deliveries.length > 0) takeEvent();
  }, [deliveries]);

  if (!until) {
    return (
      <Button icon={Radio} disabled={change.isPending} onClick={() => change.mutate({ listening: true })}>
        Listen for a test event
      </Button>
    );
  }
  const refusal = heardSince(Date.parse(until) - limits.listenMs).find(({ outcome }) => outcome === 'refused');
  return (
    <div className="grid grid-cols-1 gap-1.5 rounded-lg bg-subtle p-2.5">
      <div className="flex items-center gap-2">
        <LoaderCircle aria-hidden className="size-4 shrink-0 animate-spin text-busy" />
        <p role="status" className="flex-1 font-medium">
          Waiting for an event
        </p>
        <Button size="small" onClick={stop}>
          Stop
        </Button>
      </div>
      <p className="text-xs text-muted">
        {state.published
          ? 'It runs the published version as usual, and becomes the sample.'
          : 'It becomes the sample, and starts no run.'}
      </p>
      {refusal && <p className="text-xs text-bad wrap-anywhere">One was refused: {refusal.reason}</p>}
    </div>
  );
}
