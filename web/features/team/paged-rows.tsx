import { useInfiniteQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { api, type Page } from '../../api/client.ts';
import { queryClient } from '../../api/query-client.ts';
import { Button } from '../../ui/button.tsx';
import { Rows } from '../../ui/section.tsx';
import { LoadFailed, Loading } from '../../ui/states.tsx';

export const refreshTeam = () => queryClient.invalidateQueries({ queryKey: ['team'] });

interface PagedRowsProps<Item> {
  label: string;
  /** The list's path in the API. */
  path: string;
  empty: string;
  children(item: Item): ReactNode;
}

export function PagedRows<Item>({ label, path, empty, children }: PagedRowsProps<Item>) {
  const list = useInfiniteQuery({
    queryKey: ['team', path],
    queryFn: ({ pageParam: cursor }) => api<Page<Item>>('GET', `${path}?${new URLSearchParams({ cursor })}`),
    initialPageParam: '',
    getNextPageParam: ({ next }) => next,
  });
  if (list.error) return <LoadFailed error={list.error} retry={list.refetch} />;
  if (!list.data) return <Loading />;
  const items = list.data.pages.flatMap((page) => page.items);
  if (items.length === 0) return <p className="rounded-xl border border-dashed p-6 text-center text-muted">{empty}</p>;
  return (
    <>
      <Rows label={label}>{items.map(children)}</Rows>
      {list.hasNextPage && (
        <Button className="justify-self-center" disabled={list.isFetching} onClick={() => list.fetchNextPage()}>
          Show more
        </Button>
      )}
    </>
  );
}
