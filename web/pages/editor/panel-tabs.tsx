import type { ComponentType } from 'react';
import { CHAT_TRIGGER } from '../../../worker/workflow/node-type.ts';
import { onDemand } from '../../ui/on-demand.tsx';
import { Loading } from '../../ui/states.tsx';
import { Inspector } from './inspector.tsx';

/**
 * The side panel's tabs. `onDemand` keeps a tab's script out of the editor's first load.
 * One with `needsType` is offered while the draft has a node of that type.
 */
export const PANEL_TABS: { id: string; label: string; Content: ComponentType; needsType?: string }[] = [
  { id: 'edit', label: 'Edit', Content: Inspector },
  {
    id: 'runs',
    label: 'Runs',
    Content: onDemand(async () => (await import('./runs-panel.tsx')).RunsPanel, <Loading />),
  },
  {
    id: 'chat',
    label: 'Chat',
    needsType: CHAT_TRIGGER,
    Content: onDemand(async () => (await import('../../features/chat/chat-panel.tsx')).ChatPanel, <Loading />),
  },
  {
    id: 'versions',
    label: 'Versions',
    Content: onDemand(
      async () => (await import('../../features/versions/versions-panel.tsx')).VersionsPanel,
      <Loading />,
    ),
  },
  {
    id: 'code',
    label: 'Code',
    Content: onDemand(async () => (await import('../../features/code/code-panel.tsx')).CodePanel, <Loading />),
  },
];
