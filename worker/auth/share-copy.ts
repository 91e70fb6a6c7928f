import { catalogue } from '../engine/registry/catalogue.ts';
import { drawPreview } from '../share/preview.ts';
import { type ShareOptions, toPublicDocument } from '../share/public-document.ts';
import type { WorkflowDocument } from '../workflow/document.ts';

/** All that a share link will serve. It is made once, so that a visitor costs no more than a read. */
export function copyForSharing(draft: WorkflowDocument, options: ShareOptions) {
  const document = toPublicDocument(draft, catalogue, options);
  // A visitor cannot list the catalogue, so the types that the graph needs go with it.
  const types = [...new Set(document.nodes.map(({ type }) => type))].flatMap((type) => catalogue.get(type) ?? []);
  const preview = Buffer.from(drawPreview(document, catalogue)).toString('base64');
  return { name: document.name, steps: document.nodes.length, document, types, preview };
}
