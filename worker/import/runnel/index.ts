import { parseDocument } from '../../workflow/document.ts';
import { isObject } from '../../workflow/json.ts';
import type { Importer } from '../importer.ts';

/** Reads a bare document, or one with its id and folder as the API and a workspace's export give it. */
export const runnel: Importer = {
  source: 'Runnel',

  recognises: ({ document, format, nodes }) =>
    isObject(document) ||
    typeof format === 'number' ||
    (Array.isArray(nodes) && !nodes.some((node) => isObject(node) && 'data' in node)),

  convert(entry) {
    // Editors put `$schema` in a file to check it.
    const { $schema: _, ...document } = isObject(entry.document) ? entry.document : entry;
    return {
      document: parseDocument(document),
      folder: (typeof entry.folder === 'string' && entry.folder.trim().slice(0, 100).toWellFormed()) || undefined,
      enabled: entry.enabled !== false,
    };
  },
};
