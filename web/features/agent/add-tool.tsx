import { Plug, Plus } from 'lucide-react';
import { useState } from 'react';
import { useEditorStore } from '../../draft/store.ts';
import { Button } from '../../ui/button.tsx';
import { McpToolsDialog } from './mcp-tools-dialog.tsx';

export function AddTool({ agentId }: { agentId: string }) {
  const store = useEditorStore();
  const [isChoosing, setChoosing] = useState(false);
  return (
    <div className="flex flex-wrap gap-2">
      <Button icon={Plus} onClick={() => store.setState({ picking: { kind: 'tool', agent: agentId } })}>
        Add a tool
      </Button>
      <Button icon={Plug} onClick={() => setChoosing(true)}>
        Tools from MCP
      </Button>
      {isChoosing && <McpToolsDialog agentId={agentId} onClose={() => setChoosing(false)} />}
    </div>
  );
}
