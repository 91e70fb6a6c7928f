import { Link } from '@tanstack/react-router';
import { menuOf } from '../../draft/commands.ts';
import { useEditorStore } from '../../draft/store.ts';
import { GuestSignUp } from '../../features/account/guest-sign-up.tsx';
import { ShareButton } from '../../features/share/share-button.tsx';
import { WorkflowSwitcher } from '../../features/workflows/workflow-switcher.tsx';
import { OnlyWith } from '../../session/only-with.tsx';
import { Menu } from '../../ui/menu.tsx';
import { PublishButton } from './publish-button.tsx';
import { RunButton } from './run-button.tsx';
import { SaveStatus } from './save-status.tsx';
import { WorkflowName } from './workflow-name.tsx';

/** The ids of the commands in the toolbar's menu. A command is offered with `useCommands`. */
const MORE = [
  'workflow-settings',
  'palette',
  'toggle-panel',
  '-',
  'import',
  'export-json',
  '-',
  'clear',
  'delete-workflow',
];

export function Toolbar() {
  const store = useEditorStore();
  return (
    <header className="flex shrink-0 flex-wrap items-center gap-x-2 gap-y-1 border-b bg-surface px-3 py-2">
      <div className="flex min-w-0 flex-1 basis-72 items-center gap-1">
        <Link to="/" aria-label="All workflows" title="All workflows" className="shrink-0 rounded-md p-1">
          <img src="/icon.svg" alt="" className="size-6" />
        </Link>
        <WorkflowName />
        <WorkflowSwitcher />
        <SaveStatus />
      </div>
      <div className="ml-auto flex flex-wrap items-center justify-end gap-2">
        <OnlyWith permission="write">
          <ShareButton />
          <RunButton />
          <PublishButton />
        </OnlyWith>
        <GuestSignUp />
        <Menu label="More" items={() => menuOf(store, MORE)} />
      </div>
    </header>
  );
}
