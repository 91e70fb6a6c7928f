import { allowsEach, EACH_FIELDS } from '../each.ts';
import type { Graph, Vertex } from '../graph.ts';
import type { Issue } from '../issues.ts';
import { formatPath } from '../json.ts';
import { findTemplates } from '../template/find.ts';
import { checkFields } from './config.ts';
import { checkTemplate, viewpointOf } from './references.ts';

export function* checkEach(vertex: Vertex, graph: Graph): Generator<Issue> {
  const { id, node } = vertex;
  if (!node.each) return;
  if (!allowsEach(node)) {
    const message = 'Only actions and "Run workflow" can run for each item. Put this step in a Loop instead';
    yield { node: id, field: 'each', message };
    return;
  }
  for (const issue of checkFields({ id, config: node.each }, { input: EACH_FIELDS })) {
    yield { ...issue, field: `each.${issue.field}` };
  }
  for (const site of findTemplates(node.each, EACH_FIELDS)) {
    const viewpoint = () =>
      site.mode === 'pass' ? viewpointOf(vertex, true) : { ...viewpointOf(vertex), hasItem: false };
    for (const finding of checkTemplate(site, graph, viewpoint)) {
      yield { node: id, field: formatPath(['each', ...site.path]), ...finding };
    }
  }
}
