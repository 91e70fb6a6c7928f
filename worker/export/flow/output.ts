import { isTrigger } from '../../workflow/document.ts';
import { entersBody, type Link, type Vertex } from '../../workflow/graph.ts';
import { passThroughPort } from '../../workflow/node-type.ts';
import { stepVariable } from '../expressions/roots.ts';
import { Templates } from '../expressions/templates.ts';
import { objectOf } from '../syntax/text.ts';
import type { Sheet, Spot } from './sheet.ts';
import { guardCode } from './tests.ts';

/** The outputs of the steps that ran with no step running after them, by id. */
function lastOutputs(sheet: Sheet, spot: Spot): string {
  const { graph, guards, triggers } = sheet.plan;
  const leadsToWork = new Set<Vertex>();
  const isFollowed = (link: Link) => !entersBody(link) && leadsToWork.has(link.to);
  const entries: [string, string][] = [];

  for (const vertex of graph.top.toReversed()) {
    const { id, node } = vertex;
    const followed = vertex.outgoing.filter(isFollowed);
    if (!node.disabled || followed.some(({ port }) => port === passThroughPort(node))) leadsToWork.add(vertex);
    const outcomes = new Set(followed.flatMap((link) => guards.outcomesFor(link)));
    const canRun = isTrigger(node) ? triggers.includes(id) : guards.works(vertex);
    if (!canRun || outcomes.size === guards.outcomesOf(vertex).length) continue;

    const { code } = stepVariable(sheet, spot, vertex);
    const goesOn = outcomes.size > 0 && guardCode(sheet, spot.block, new Map([[vertex, outcomes]]));
    entries.unshift([id, goesOn ? `${goesOn} ? undefined : ${code}` : code]);
  }
  return objectOf(entries);
}

export function outputCode(sheet: Sheet): string {
  const { output } = sheet.file.source.document;
  const spot = { block: sheet.plan.layout.top, loops: [] };
  if (output === undefined) return lastOutputs(sheet, spot);
  return sheet.trying(undefined, () => new Templates(sheet, spot).value(output, 'value')) ?? 'null';
}
