import { useMutation } from '@tanstack/react-query';
import { Pin } from 'lucide-react';
import { useState } from 'react';
import { toast } from 'sonner';
import { isTrigger, type WorkflowNode } from '../../../../worker/workflow/document.ts';
import { exceedsBytes, formatBytes, limits } from '../../../../worker/workflow/limits.ts';
import { isSameJson } from '../../../../worker/workflow/same-json.ts';
import { type EditorStore, useEditor, useEditorStore } from '../../../draft/store.ts';
import { useCan } from '../../../session/permissions.ts';
import { Button } from '../../../ui/button.tsx';
import { Dialog, DialogActions } from '../../../ui/dialog.tsx';
import { JsonField } from './json-field.tsx';
import { parseTyped, toTyped } from './json-text.ts';
import { sampleInputOf } from './sample-input.ts';

/** Refuses a pin that would leave the draft too large to save. */
function pin(store: EditorStore, id: string, pinned: unknown): void {
  const { document, edit } = store.getState();
  if (pinned === null) throw new Error('A pin cannot be null. Use {} for an empty output');
  const nodes = document.nodes.map((node) => (node.id === id ? { ...node, pinned } : node));
  if (exceedsBytes(JSON.stringify({ ...document, nodes }), limits.documentBytes)) {
    throw new Error(
      `This is too large to pin: a workflow and its pins take ${formatBytes(limits.documentBytes)} at most`,
    );
  }
  edit({ op: 'updateNode', id, set: { pinned } });
}

export const unpin = (store: EditorStore, id: string) =>
  store.getState().edit({ op: 'updateNode', id, set: { pinned: null } });

/** Pins an output that a run or a test gave, or takes that pin away. */
export function PinButton({ nodeId, output }: { nodeId: string; output: unknown }) {
  const store = useEditorStore();
  const node = useEditor(({ document }) => document.nodes.find(({ id }) => id === nodeId));
  const isPinned = isSameJson(node?.pinned, output);
  const toggle = useMutation({
    async mutationFn() {
      if (isPinned) return void unpin(store, nodeId);
      pin(store, nodeId, output);
      toast('Pinned. Test runs use this output');
    },
  });
  if (!useCan('draft') || !node || output === null) return null;
  return (
    <Button tone="quiet" size="small" icon={Pin} aria-pressed={isPinned} onClick={() => toggle.mutate()}>
      Pin
    </Button>
  );
}

export function PinDialog({ node, onClose }: { node: WorkflowNode; onClose(): void }) {
  const store = useEditorStore();
  const [text, setText] = useState(() => toTyped(sampleInputOf(node)));
  const save = useMutation({
    meta: { showsOwnError: true },
    mutationFn: async () => pin(store, node.id, parseTyped(text)),
    onSuccess: onClose,
  });
  return (
    <Dialog title={isTrigger(node) ? 'Pin a sample' : 'Pin an output'} onClose={onClose}>
      <JsonField
        label="Pinned value"
        hint="JSON. Only test runs use it"
        problem={save.error?.message}
        text={text}
        onChange={setText}
        onSubmit={save.mutate}
      />
      <DialogActions>
        <Button tone="primary" icon={Pin} onClick={() => save.mutate()}>
          Pin
        </Button>
      </DialogActions>
    </Dialog>
  );
}
