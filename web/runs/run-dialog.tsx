import { useMutation } from '@tanstack/react-query';
import { Play } from 'lucide-react';
import { useState } from 'react';
import type { Run } from '../../worker/workflow/run.ts';
import { api } from '../api/client.ts';
import { useEditor, useEditorStore } from '../editor/store.ts';
import { Button } from '../ui/button.tsx';
import { Dialog } from '../ui/dialog.tsx';
import { Field, Textarea } from '../ui/field.tsx';

const WEBHOOK_SAMPLE = JSON.stringify({ method: 'POST', headers: {}, query: {}, body: {} }, null, 2);

function parseInput(text: string): unknown {
  try {
    return JSON.parse(text || '{}');
  } catch (error) {
    throw new Error(`The input is not JSON: ${(error as Error).message}`);
  }
}

export function RunDialog({ onClose }: { onClose(): void }) {
  const store = useEditorStore();
  const hasType = (type: string) => store.getState().document.nodes.some((node) => node.type === type);
  const workflowId = useEditor((state) => state.workflowId);
  const [text, setText] = useState(hasType('trigger/webhook') && !hasType('trigger/manual') ? WEBHOOK_SAMPLE : '{}');
  const start = useMutation({
    meta: { showsOwnError: true },
    async mutationFn() {
      const input = parseInput(text);
      await store.getState().autosave.flush();
      store.setState({ runId: (await api<Run>('POST', `/workflows/${workflowId}/runs`, { input })).id });
      onClose();
    },
  });

  return (
    <Dialog title="Run the draft" onClose={onClose}>
      <Field label="Input" hint="JSON. Templates see it as trigger" problems={start.error ? [start.error.message] : []}>
        {(control) => (
          <Textarea
            {...control}
            className="font-mono text-xs"
            spellCheck={false}
            value={text}
            onChange={({ target }) => setText(target.value)}
          />
        )}
      </Field>
      <Button
        tone="primary"
        icon={Play}
        className="justify-self-end"
        disabled={start.isPending}
        onClick={() => start.mutate()}
      >
        Start run
      </Button>
    </Dialog>
  );
}
