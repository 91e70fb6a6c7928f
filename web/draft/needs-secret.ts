import type { WorkflowNode } from '../../worker/workflow/document.ts';
import { useEditor } from './store.ts';

/** Whether a webhook's chosen scheme takes a secret, as the catalogue says. Undefined for any other node. */
export function useNeedsSecret({ type, config }: WorkflowNode): boolean | undefined {
  const schemes = useEditor((state) => state.catalogue.get(type)?.input.properties?.auth?.needsSecret);
  return Array.isArray(schemes) ? schemes.includes(config.auth) : undefined;
}
