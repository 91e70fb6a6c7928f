import { useQuery } from '@tanstack/react-query';
import { catalogueQuery } from '../../../api/queries.ts';
import { useLive } from '../live/live-run.ts';

/** A node as the run's own document has it. */
export function useRunNode(id: string) {
  const document = useLive((live) => live.document);
  const node = document?.nodes.find((candidate) => candidate.id === id);
  const type = useQuery(catalogueQuery).data?.get(node?.type ?? '');
  return { node, type, label: node?.label || type?.label || id };
}
