import { useQuery } from '@tanstack/react-query';
import { Navigate } from '@tanstack/react-router';
import { workflowsQuery } from '../../api/queries.ts';
import { lastEditedFirst } from '../../api/workflows.ts';
import { Loading } from '../../ui/states.tsx';

/** /workflows leads to the one that was edited last. */
export function LatestWorkflow() {
  const { data: workflows = [], isFetchedAfterMount } = useQuery(workflowsQuery);
  const [latest] = lastEditedFirst(workflows);
  if (!isFetchedAfterMount) return <Loading />;
  if (!latest) return <Navigate to="/" replace />;
  return <Navigate to="/workflows/$workflowId" params={{ workflowId: latest.id }} replace />;
}
