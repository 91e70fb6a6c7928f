import { queryOptions } from '@tanstack/react-query';
import type { Connection } from '../../worker/shapes/common.ts';
import type { ConnectionTypeInfo, Variable } from '../../worker/shapes/connections.ts';
import { listAll } from './client.ts';

export const connectionTypesQuery = queryOptions({
  queryKey: ['connection-types'],
  queryFn: () => listAll<ConnectionTypeInfo>('/connection-types'),
  staleTime: Number.POSITIVE_INFINITY,
});

export const connectionsQuery = queryOptions({
  queryKey: ['connections'],
  queryFn: () => listAll<Connection>('/connections'),
});

export const variablesQuery = queryOptions({
  queryKey: ['variables'],
  queryFn: () => listAll<Variable>('/variables'),
});

export const connectionPath = (name: string) => `/connections/${encodeURIComponent(name)}`;
export const variablePath = (name: string) => `/variables/${encodeURIComponent(name)}`;
