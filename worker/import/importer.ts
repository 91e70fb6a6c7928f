import type { WorkflowDocument } from '../workflow/document.ts';
import type { FindingKind, ImportReport } from '../workflow/import-report.ts';
import type { JsonObject } from '../workflow/json.ts';
import type { Catalogue } from '../workflow/node-type.ts';

/** What an importer knows of the workspace that it imports into. */
export interface Destination {
  catalogue: Catalogue;
  connections: readonly { name: string; type: string }[];
}

export interface Converted {
  document: WorkflowDocument;
  folder?: string;
  enabled?: boolean;
}

/** Reads one tool's workflows. Calls to other workflows keep the ids that they have in the file. */
export interface Importer {
  source: string;
  recognises(entry: JsonObject): boolean;
  /** `file` holds every workflow of the file, this one too, and `id` is the one that this workflow gets. */
  convert(entry: JsonObject, context: Destination & { report: Report; file: JsonObject[]; id: string }): Converted;
}

export class Report {
  readonly findings: ImportReport;
  readonly #seen = new Set<string>();

  constructor(source: string) {
    this.findings = { source, converted: [], attention: [], setup: [], blocked: [] };
  }

  add(kind: FindingKind, message: string, node?: string): void {
    const key = JSON.stringify([node, message]);
    if (!this.#seen.has(key)) this.findings[kind].push({ node, message });
    this.#seen.add(key);
  }
}
