import { queryOptions } from '@tanstack/react-query';
import { api } from '../api/client.ts';
import { SAMPLE_QUERY } from '../api/samples.ts';
import { type EditorState, type EditorStore, useEditor, useEditorStore } from '../draft/store.ts';
import type { TemplateContext } from './types.ts';

export interface Evaluation {
  value?: unknown;
  error?: string;
  /** The value as the field sends it, where that differs: encoded for a URL, or bound in SQL. */
  sent?: string;
}

const identities = new WeakMap<object, number>();
let lastIdentity = 0;

/** An edit makes a new object of whatever it changes, so a number for each object stands for its content. */
function identityOf(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (!identities.has(value)) identities.set(value, ++lastIdentity);
  return identities.get(value);
}

/** Changes whenever the sample data may have, other than through the settings of the step `except`. */
export function sampleKeyOf({ workflowId, sampleRunId, document }: EditorState, except?: string): string {
  const steps = document.nodes
    .filter(({ id }) => id !== except)
    .map(({ config, each, pinned, disabled }) => [config, each, pinned, disabled].map(identityOf));
  return JSON.stringify([workflowId, sampleRunId, identityOf(document.edges), steps]);
}

/** What a template gives where it stands, on the sample data. With `field`, also what that field of the step sends. */
export function evaluationQuery(store: EditorStore, context: TemplateContext, value: unknown, field?: string) {
  const { nodeId, atEndOfPass, items } = context;
  const state = store.getState();
  const request = { value, node: nodeId, pass: atEndOfPass, items, field, run: state.sampleRunId };
  // How a field is encoded may depend on the fields beside it.
  const beside = field && { ...state.document.nodes.find(({ id }) => id === nodeId)?.config, [field]: null };
  return queryOptions({
    ...SAMPLE_QUERY,
    queryKey: ['sample', sampleKeyOf(state, nodeId), request, beside],
    queryFn: () =>
      api<Evaluation>('POST', `/workflows/${state.workflowId}/preview`, {
        ...request,
        document: store.getState().document,
      }),
  });
}

/** As `evaluationQuery`, for a component that is to follow the sample data. */
export function useEvaluationQuery(context: TemplateContext, value: unknown, field?: string) {
  useEditor((state) => sampleKeyOf(state, field ? undefined : context.nodeId));
  return evaluationQuery(useEditorStore(), context, value, field);
}
