import { useQuery } from '@tanstack/react-query';
import clsx from 'clsx';
import type { Starter } from '../../../worker/shapes/common.ts';
import { listAll } from '../../api/client.ts';
import { catalogueQuery } from '../../api/queries.ts';
import { useCreateWorkflow } from '../../api/workflows.ts';
import { Badge } from '../../ui/badge.tsx';
import { NodeIcon } from '../../ui/node-icon.tsx';
import { CARD } from '../../ui/page.tsx';
import { LoadFailed, Loading } from '../../ui/states.tsx';

const MOST_ICONS = 5;

const startersQuery = {
  queryKey: ['starters'],
  queryFn: () => listAll<Starter>('/starters'),
  staleTime: Number.POSITIVE_INFINITY,
};

/** Choosing a starter makes a copy of it, in `folder`, and opens that. */
export function Starters({ folder }: { folder?: string }) {
  const { data: starters, error, refetch } = useQuery(startersQuery);
  const { data: catalogue } = useQuery(catalogueQuery);
  const create = useCreateWorkflow(folder);
  if (!starters) return error ? <LoadFailed error={error} retry={refetch} /> : <Loading />;
  return (
    <ul aria-label="Starters" className="grid grid-cols-[repeat(auto-fill,minmax(16rem,1fr))] gap-3">
      {starters.map(({ id, name, description, needs, document }) => (
        <li key={id} className="flex">
          <button
            type="button"
            disabled={create.isPending}
            onClick={() => create.mutate(document)}
            className={clsx(
              CARD,
              'flex min-w-0 flex-1 cursor-pointer flex-col gap-1 p-4 text-left hover:border-accent',
            )}
          >
            <span className="mb-2 flex gap-1">
              {[...new Set(document.nodes.map(({ type }) => type))].slice(0, MOST_ICONS).map((type) => (
                <NodeIcon key={type} type={catalogue?.get(type)} size="small" />
              ))}
            </span>
            <span className="font-medium">{name}</span>
            <span className="mb-2 flex-1 text-xs text-muted">{description}</span>
            <span className="flex flex-wrap gap-1">
              {needs.length === 0 && <Badge tone="good">Needs no keys</Badge>}
              {needs.map((service) => (
                <Badge key={service}>{service}</Badge>
              ))}
            </span>
          </button>
        </li>
      ))}
    </ul>
  );
}
