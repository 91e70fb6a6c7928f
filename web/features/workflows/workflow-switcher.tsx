import { useQuery } from '@tanstack/react-query';
import { useNavigate } from '@tanstack/react-router';
import { ChevronsUpDown, LayoutList, Plus } from 'lucide-react';
import { workflowsQuery } from '../../api/queries.ts';
import { BLANK, lastEditedFirst, useCreateWorkflow } from '../../api/workflows.ts';
import { useEditor } from '../../draft/store.ts';
import { useCan } from '../../session/permissions.ts';
import { Menu, type MenuEntry } from '../../ui/menu.tsx';

const MOST_LISTED = 10;

/** In the editor's toolbar: the way to another workflow. */
export function WorkflowSwitcher() {
  const navigate = useNavigate();
  const current = useEditor((state) => state.workflowId);
  const { data: workflows = [], refetch } = useQuery({ ...workflowsQuery, enabled: false });
  const create = useCreateWorkflow();
  const others = lastEditedFirst(workflows).filter(({ id }) => id !== current);
  const items: MenuEntry[] = [
    useCan('draft') && { label: 'New workflow', icon: Plus, onSelect: () => create.mutate(BLANK) },
    { label: 'All workflows', icon: LayoutList, onSelect: () => navigate({ to: '/' }) },
    'separator',
    ...others.slice(0, MOST_LISTED).map(({ id, name }) => ({
      label: name || 'Untitled',
      onSelect: () => navigate({ to: '/workflows/$workflowId', params: { workflowId: id } }),
    })),
  ];
  return (
    <Menu label="Switch workflow" icon={ChevronsUpDown} align="start" items={items} onClickCapture={() => refetch()} />
  );
}
