import { ListTree } from 'lucide-react';
import { CHAT_TRIGGER } from '../../../worker/workflow/node-type.ts';
import { useEditor, useEditorStore } from '../../draft/store.ts';
import { Button } from '../../ui/button.tsx';
import { Notice } from '../../ui/states.tsx';
import { Chat } from './chat.tsx';

/** Talks to the draft, at the chat trigger that is selected or else at its first. */
export function ChatPanel() {
  const store = useEditorStore();
  const { workflowId, autosave, isReadOnly } = store.getState();
  const nodeId = useEditor(({ document, selectedId }) => {
    const ids = document.nodes.filter(({ type }) => type === CHAT_TRIGGER).map(({ id }) => id);
    return ids.find((id) => id === selectedId) ?? ids[0];
  });
  if (nodeId === undefined) return <Notice title="This workflow has no Chat trigger" />;
  if (isReadOnly) return <Notice title="An editor or an owner can talk to the draft" />;
  return (
    <Chat
      key={nodeId}
      address={{ workflowId, nodeId, isDraft: true }}
      prepare={() => autosave.flush()}
      renderFooter={(runId) => (
        <Button
          size="small"
          tone="quiet"
          icon={ListTree}
          className="-ml-2 w-fit"
          onClick={() => store.setState({ runId, tab: 'runs' })}
        >
          Show the run
        </Button>
      )}
    />
  );
}
