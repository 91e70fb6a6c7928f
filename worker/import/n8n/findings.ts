import type { WorkflowDocument } from '../../workflow/document.ts';
import { isBlocking, quoteAll } from '../../workflow/issues.ts';
import { valueAt } from '../../workflow/json.ts';
import { validateDocument } from '../../workflow/validate/index.ts';
import type { Report } from '../importer.ts';
import { findParallelEffects } from './flow/branches.ts';
import { findSecrets } from './source/secrets.ts';
import type { Conversion } from './steps/conversion.ts';
import { keysOf } from './syntax/code.ts';

/** These change only what n8n stores of a run, or who may call it there. */
const HARMLESS_SETTINGS =
  /^(executionOrder|timezone|errorWorkflow|caller\w+|save\w+|timeSaved\w+|binaryMode|availableInMCP)$/;

function reportSecrets({ drawing, workflow }: Conversion, report: Report): void {
  for (const source of workflow.nodes) {
    const names = [...new Set(findSecrets(source.parameters))];
    const step = drawing.steps.findLast((drawn) => drawn.source === source && drawn.node.label === source.name);
    const message = `A secret seems to be typed into ${quoteAll(names)}. Whoever can open this workflow sees it. Move it to a connection`;
    if (names.length > 0) report.add('attention', step ? message : `${source.name}: ${message}`, step?.node.id);
  }
}

/** A required field that the original left empty is for its new owner to fill in, and no fault of the conversion. */
function reportEmptyFields(document: WorkflowDocument, { destination }: Conversion, report: Report): void {
  const configs = new Map(document.nodes.map(({ id, config }) => [id, config]));
  for (const issue of validateDocument(document, destination.catalogue).filter(isBlocking)) {
    const { node, field, message } = issue;
    if (node === undefined || field === undefined || /^(type|edges|id|each|retry|timeout)\b/.test(field)) continue;
    const value = valueAt(configs.get(node), keysOf(field));
    if (value === undefined || value === '' || (Array.isArray(value) && value.length === 0))
      report.add('setup', message, node);
  }
}

export function reportFindings(document: WorkflowDocument, conversion: Conversion, report: Report): void {
  const { drawing, workflow, destination } = conversion;
  for (const { kind, message, node } of drawing.findings)
    report.add(kind, message, node && drawing.find(node) ? node : undefined);
  reportEmptyFields(document, conversion, report);
  reportSecrets(conversion, report);
  for (const node of findParallelEffects(document, destination.catalogue)) {
    report.add(
      'attention',
      'The branches after this step run side by side. n8n ran them in turn, so check that none needs another to be done',
      node,
    );
  }
  if (conversion.assumesZone)
    report.add(
      'attention',
      `The file names no time zone, so times are in ${conversion.zone()}, n8n's default. Your server may have had another`,
    );
  const lost = Object.entries(workflow.settings).filter(
    ([name, value]) => !HARMLESS_SETTINGS.test(name) && value !== -1,
  );
  if (lost.length > 0)
    report.add('attention', `These settings of the workflow were left out: ${quoteAll(lost.map(([name]) => name))}`);
}
