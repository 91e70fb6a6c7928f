import type { Connection } from '../../worker/shapes/common.ts';
import { OnlyWith } from '../session/only-with.tsx';
import { Button } from '../ui/button.tsx';
import { AwaitingConsent } from './oauth-parts.tsx';
import { useConsent } from './use-consent.ts';

/** For a stored connection that needs authorization. */
export function ConnectButton({ connection }: { connection: Connection }) {
  const consent = useConsent();
  return (
    <OnlyWith permission="write">
      <div className="mt-1.5 flex flex-wrap items-center gap-2">
        <Button tone="primary" aria-label={`Connect ${connection.name}`} onClick={() => consent.begin(connection)}>
          Connect
        </Button>
        {consent.url && <AwaitingConsent url={consent.url} />}
      </div>
    </OnlyWith>
  );
}
