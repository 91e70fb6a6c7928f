import './no-eval.ts';
import type { WorkflowDocument } from '../../worker/workflow/document.ts';
import type { NodeType } from '../../worker/workflow/node-type.ts';
import { validateDocument } from '../../worker/workflow/validate/index.ts';

export interface ValidationRequest {
  document: WorkflowDocument;
  /** Sent with the first request alone. */
  catalogue?: ReadonlyMap<string, NodeType>;
}

let catalogue: ReadonlyMap<string, NodeType> = new Map();

addEventListener('message', ({ data }: MessageEvent<ValidationRequest>) => {
  catalogue = data.catalogue ?? catalogue;
  postMessage(validateDocument(data.document, catalogue));
});
