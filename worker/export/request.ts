import type { ExportTarget } from '../workflow/code-export.ts';
import type { WorkflowDocument } from '../workflow/document.ts';
import type { Catalogue } from '../workflow/node-type.ts';
import { hasTemplate } from '../workflow/template/parse.ts';

export interface SourceWorkflow {
  id: string;
  /** It must be valid. */
  document: WorkflowDocument;
  /** The id of the trigger that a run starts at unless it names one. */
  defaultTrigger: string;
}

/** All that an export is made from. It holds no value of any connection or variable, so none can leak. */
export interface ExportRequest {
  target: ExportTarget;
  catalogue: Catalogue;
  workflow: SourceWorkflow;
  /** The published versions of the workflows that it calls, directly or not. */
  called: SourceWorkflow[];
  /** The type of each connection, by name. */
  connections: ReadonlyMap<string, string>;
  variables: ReadonlyMap<string, 'text' | 'empty' | 'json'>;
}

/** The ids of the workflows that a document's nodes name outright. */
export function workflowsCalledBy({ nodes }: WorkflowDocument): string[] {
  return nodes
    .filter(({ type, disabled }) => !disabled && (type === 'flow/run-workflow' || type === 'flow/run-sequence'))
    .flatMap(({ config }): unknown => config.workflows ?? config.workflow)
    .filter((id): id is string => typeof id === 'string' && !hasTemplate(id));
}
