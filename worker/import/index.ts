import { parseDocument } from '../workflow/document.ts';
import { isObject } from '../workflow/json.ts';
import { limits } from '../workflow/limits.ts';
import { isRefusal, Refusal } from '../workflow/refusal.ts';
import { remapCalls } from './calls.ts';
import { readEntries } from './file/entries.ts';
import { type Converted, type Destination, type Importer, Report } from './importer.ts';
import { n8n } from './n8n/index.ts';
import { runnel } from './runnel/index.ts';
import { describeUnrecognised, otherToolOf } from './unrecognised.ts';
import { workflowBuilder } from './workflow-builder/index.ts';

/** The first that recognises a workflow reads it. */
const IMPORTERS: Importer[] = [n8n, workflowBuilder, runnel];

export interface Imported extends Converted {
  id: string;
  report: Report;
}

function recognise(entry: unknown, subject: string) {
  const importer = isObject(entry) && !otherToolOf(entry) && IMPORTERS.find(({ recognises }) => recognises(entry));
  if (!importer || !isObject(entry)) throw new Refusal('bad_request', `${subject} ${describeUnrecognised(entry)}`);
  return { importer, entry, subject };
}

function checkConnections({ document, report }: Imported, { connections }: Destination): void {
  for (const { id, connection } of document.nodes) {
    if (report.findings.setup.some(({ node, message }) => node === id && message.includes(`"${connection}"`))) continue;
    if (!connection || connections.some(({ name }) => name === connection)) continue;
    report.add('attention', `This workspace has no connection named "${connection}". Make it, or choose another`, id);
  }
}

/** Turns a file into documents under new ids, or refuses all of it. */
export function importFile(
  file: { bytes: Uint8Array; charset?: string },
  destination: Destination,
  newId: () => string,
): Imported[] {
  const entries = readEntries(file.bytes, file.charset);
  if (entries.length === 0) throw new Refusal('bad_request', 'The file holds no workflows');
  if (entries.length > limits.workflowsPerImport) {
    const most = limits.workflowsPerImport;
    throw new Refusal('too_large', `The file has ${entries.length} entries; the limit is ${most} workflows`);
  }
  const recognised = entries.map((entry, index) => ({
    ...recognise(entry, entries.length > 1 ? `Entry ${index + 1} of the file` : 'The file'),
    id: newId(),
  }));
  const newIds = new Map(recognised.map(({ entry, id }) => [String(entry.id), id]));
  const whole = recognised.map(({ entry }) => entry);

  return recognised.map(({ importer, entry, subject, id }) => {
    const report = new Report(importer.source);
    function replace(called: string, node?: string): string {
      if (called === id) return id;
      const copy = newIds.get(called);
      if (copy) report.add('attention', 'It calls a workflow from this file, which must be published first', node);
      else report.add('attention', `It calls the workflow "${called}", which is not in this file. Check it`, node);
      return copy ?? called;
    }
    try {
      const converted = importer.convert(entry, { ...destination, report, file: whole, id });
      const imported = { ...converted, id, report, document: parseDocument(remapCalls(converted.document, replace)) };
      checkConnections(imported, destination);
      return imported;
    } catch (error) {
      if (isRefusal(error) && entries.length > 1) error.message = `${subject}: ${error.message}`;
      throw error;
    }
  });
}
