import { keepPreviousData, useQuery } from '@tanstack/react-query';
import type { WorkflowNode } from '../../../worker/workflow/document.ts';
import { api } from '../../api/client.ts';
import { useEditor } from '../../draft/store.ts';
import { useSettled } from '../../ui/use-settled.ts';

/** A form as its visitors will see it, drawn by the code that serves it. */
export function FormPreview({ node }: { node: WorkflowNode }) {
  const request = { name: useSettled(useEditor((state) => state.document.name)), config: useSettled(node.config) };
  const { data, error } = useQuery({
    queryKey: ['form-preview', request],
    queryFn: () => api<{ html: string }>('POST', '/form-preview', request),
    placeholderData: keepPreviousData,
    gcTime: 0,
  });
  return (
    <section aria-label="Preview of the form" className="grid grid-cols-1 gap-1.5">
      <h3 className="flex h-6 items-center text-xs font-medium text-muted">Preview</h3>
      {error && <p className="text-xs text-bad">{error.message}</p>}
      {/* The empty sandbox keeps the form from being sent. */}
      <iframe title="The form" sandbox="" srcDoc={data?.html} className="h-[36dvh] w-full rounded-lg border" />
    </section>
  );
}
