import { useMutation, useQuery } from '@tanstack/react-query';
import { useEffect, useEffectEvent } from 'react';
import type { Connection } from '../../worker/shapes/common.ts';
import { api } from '../api/client.ts';
import { connectionPath, connectionsQuery } from '../api/connections.ts';

const CHECK_EVERY_MS = 1500;
/** As long as the address of the consent page works. */
const GIVE_UP_MS = 15 * 60_000;

/** A browser lets a page open a window only during a click, so it opens empty and gets its address later. */
export function openConsentWindow(): Window | null {
  const popup = window.open('', '_blank', 'popup,width=540,height=720');
  // Or the provider's page could navigate the editor.
  if (popup) popup.opener = null;
  return popup;
}

/**
 * Sends a person to a provider's consent page. Providers cut the tie between the two windows, so the end is learnt by
 * watching the connection.
 */
export function useConsent(onConnected?: (connection: Connection) => void) {
  const consent = useMutation({
    async mutationFn({ connection, popup }: { connection: Connection; popup: Window | null }) {
      const { url } = await api<{ url: string }>('POST', `${connectionPath(connection.name)}/authorize`);
      popup?.location.replace(url);
      return url;
    },
    onError: (_error, { popup }) => popup?.close(),
  });
  const { data: url, variables: begun, submittedAt } = consent;
  const { data: connections } = useQuery({
    ...connectionsQuery,
    refetchInterval: () => url !== undefined && Date.now() - submittedAt < GIVE_UP_MS && CHECK_EVERY_MS,
    refetchIntervalInBackground: true,
  });
  const current = connections?.find(({ name }) => name === begun?.connection.name);
  const isConnected = current?.status === 'ready' && begun && current.updatedAt > begun.connection.updatedAt;

  const finish = useEffectEvent(() => {
    consent.reset();
    if (current) onConnected?.(current);
  });
  useEffect(() => {
    if (isConnected) finish();
  }, [isConnected]);

  // Also when this goes from the page, as a Connect button does once it has done its work.
  const popup = begun?.popup;
  useEffect(() => () => popup?.close(), [popup]);

  return {
    begin: (connection: Connection, opened = openConsentWindow()) => consent.mutate({ connection, popup: opened }),
    /** The consent page, while it is awaited. */
    url,
  };
}
