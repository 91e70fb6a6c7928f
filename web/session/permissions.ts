import { useQuery } from '@tanstack/react-query';
import type { Permission } from '../../worker/workflow/roles.ts';
import { sessionQuery } from '../api/queries.ts';

/** Whether to offer what needs this permission. The server checks it again. */
export function useCan(permission: Permission): boolean {
  return useQuery(sessionQuery).data?.permissions.includes(permission) ?? false;
}
