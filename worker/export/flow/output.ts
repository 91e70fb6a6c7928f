import { isTrigger } from '../../workflow/document.ts';
import { entersBody, type Link, type Vertex } from '../../workflow/graph.ts';
import { passThroughPort } from '../../workflow/node-type.ts';
import { stepVariable } from '../expressions/roots.ts';
import { Templates } from '../expressions/templates.ts';
import { objectOf } from '../syntax/text.ts';
import type { CodeLocation, FileContext } from './file-context.ts';
import { guardCode } from './tests.ts';

/** The outputs of the steps that ran with no step running after them, by id. */
function lastOutputs(context: FileContext, location: CodeLocation): string {
  const { graph, guards, triggers } = context.plan;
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

    const { code } = stepVariable(context, location, vertex);
    const goesOn = outcomes.size > 0 && guardCode(context, location.block, new Map([[vertex, outcomes]]));
    entries.unshift([id, goesOn ? `${goesOn} ? undefined : ${code}` : code]);
  }
  return objectOf(entries);
}

export function outputCode(context: FileContext): string {
  const { output } = context.file.source.document;
  const location = { block: context.plan.layout.top, loops: [] };
  if (output === undefined) return lastOutputs(context, location);
  return context.trying(undefined, () => new Templates(context, location).value(output, 'value')) ?? 'null';
}
