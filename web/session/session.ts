import { useQuery } from '@tanstack/react-query';
import type { Session } from '../../worker/shapes/common.ts';
import { api } from '../api/client.ts';
import { sessionQuery } from '../api/queries.ts';
import { queryClient } from '../api/query-client.ts';

/** For components that are only shown once the session has loaded. */
export function useSession(): Session {
  const { data } = useQuery(sessionQuery);
  if (!data) throw new Error('This component needs the session to have loaded');
  return data;
}

export const refreshSession = () => queryClient.refetchQueries({ queryKey: sessionQuery.queryKey });

/** A full load, so that nothing of another user or workspace stays in memory. */
export const startAfresh = () => location.assign('/');

export const signOut = () => api('POST', '/auth/sign-out', {});

export const enterAsGuest = () => api('POST', '/auth/sign-in/anonymous', {});

/** A link's token is in the fragment, which browsers keep out of logs and referrers. */
export const tokenInAddress = () => location.hash.slice(1);
