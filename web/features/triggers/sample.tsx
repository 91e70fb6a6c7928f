import { ListChecks, PinOff } from 'lucide-react';
import { toast } from 'sonner';
import type { WorkflowNode } from '../../../worker/workflow/document.ts';
import { isObject, valueAt } from '../../../worker/workflow/json.ts';
import { useEditor } from '../../draft/store.ts';
import { useCan } from '../../session/permissions.ts';
import { Button } from '../../ui/button.tsx';
import { CodeBlock } from '../../ui/code-block.tsx';
import { inferSchema } from './infer-schema.ts';

/** The event that test runs start with. */
export function Sample({ node: { id, type, pinned } }: { node: WorkflowNode }) {
  const edit = useEditor((state) => state.edit);
  const canEdit = useCan('draft');
  const isWebhook = type === 'trigger/webhook';
  const body = isWebhook ? valueAt(pinned, ['body']) : undefined;

  function setSchema() {
    if (edit({ op: 'updateNode', id, config: { schema: inferSchema(body) } })) {
      toast("The body schema now requires the sample's fields. Loosen those that the sender may leave out");
    }
  }

  // The body first: it is what people look for, and the headers are long.
  const shown = isWebhook && isObject(pinned) ? { body, ...pinned } : pinned;
  return (
    <>
      <div className="max-h-56 overflow-y-auto">
        <CodeBlock label="Pinned sample" text={JSON.stringify(shown, null, 2)} />
      </div>
      {canEdit && (
        <div className="flex flex-wrap gap-2">
          {typeof body === 'object' && body !== null && (
            <Button icon={ListChecks} onClick={setSchema}>
              Infer schema
            </Button>
          )}
          <Button icon={PinOff} onClick={() => edit({ op: 'updateNode', id, set: { pinned: null } })}>
            Unpin
          </Button>
        </div>
      )}
    </>
  );
}
