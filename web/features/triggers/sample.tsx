import { ListChecks } from 'lucide-react';
import { toast } from 'sonner';
import type { WorkflowNode } from '../../../worker/workflow/document.ts';
import { valueAt } from '../../../worker/workflow/json.ts';
import { useEditor } from '../../draft/store.ts';
import { useCan } from '../../session/permissions.ts';
import { Button } from '../../ui/button.tsx';
import { inferSchema } from './infer-schema.ts';

/** Offers to make a webhook's body schema from its sample. */
export function InferSchema({ node: { id, type, pinned } }: { node: WorkflowNode }) {
  const edit = useEditor((state) => state.edit);
  const body = type === 'trigger/webhook' ? valueAt(pinned, ['body']) : undefined;

  function setSchema() {
    if (edit({ op: 'updateNode', id, config: { schema: inferSchema(body) } })) {
      toast("The body schema now requires the sample's fields. Loosen those that the sender may leave out");
    }
  }

  if (!useCan('draft') || typeof body !== 'object' || body === null) return null;
  return (
    <Button icon={ListChecks} onClick={setSchema}>
      Infer schema
    </Button>
  );
}
