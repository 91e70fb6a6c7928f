import { keepPreviousData, queryOptions } from '@tanstack/react-query';
import type { StoreEntry } from '../../worker/shapes/key-values.ts';
import { api, type Page } from './client.ts';

export const storeKeyPath = (key: string) => `/store/${encodeURIComponent(key)}`;

export const storeQuery = (prefix: string, cursor?: string) =>
  queryOptions({
    queryKey: ['store', prefix, cursor],
    queryFn: () => api<Page<StoreEntry>>('GET', `/store?${new URLSearchParams({ prefix, ...(cursor && { cursor }) })}`),
    placeholderData: keepPreviousData,
  });
