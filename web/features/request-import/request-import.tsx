import { ClipboardPaste } from 'lucide-react';
import { useState } from 'react';
import type { WorkflowNode } from '../../../worker/workflow/document.ts';
import { Button } from '../../ui/button.tsx';
import { onDemand } from '../../ui/on-demand.tsx';

const ImportDialog = onDemand(async () => (await import('./import-dialog.tsx')).ImportDialog);

/** Offers to fill an HTTP step in. For any other step it shows nothing. */
export function RequestImport({ node }: { node: WorkflowNode }) {
  const [isOpen, setOpen] = useState(false);
  if (node.type !== 'http/request') return null;
  return (
    <>
      <Button icon={ClipboardPaste} onClick={() => setOpen(true)}>
        Fill in from curl or OpenAPI
      </Button>
      {isOpen && <ImportDialog node={node} onClose={() => setOpen(false)} />}
    </>
  );
}
