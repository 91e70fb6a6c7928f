import { builtins } from '../builtins/index.ts';
import type { WorkflowDocument } from '../document.ts';
import { buildGraph, type Graph, type Vertex } from '../graph.ts';
import { describePlaceholder, PLACEHOLDER_TYPE } from '../import-report.ts';
import type { Issue } from '../issues.ts';
import { formatPath } from '../json.ts';
import type { Catalogue } from '../node-type.ts';
import { findTemplates } from '../template/find.ts';
import { toolAt } from '../tools.ts';
import { checkConfig } from './config.ts';
import { checkEach } from './each.ts';
import { checkTemplate, type Viewpoint, viewpointOf, viewpointOfOutput } from './references.ts';
import { checkReplies } from './replies.ts';
import { checkSettings } from './settings.ts';
import { checkStructure } from './structure.ts';
import { didYouMean } from './suggest.ts';

function* checkNode(vertex: Vertex, graph: Graph, catalogue: Catalogue): Generator<Issue> {
  const { id, node } = vertex;
  if (node.type === PLACEHOLDER_TYPE) yield describePlaceholder(node);
  if (node.disabled || node.type === PLACEHOLDER_TYPE) return;
  const type = catalogue.get(node.type);
  if (!type) {
    const fix = didYouMean(node.type, catalogue.keys()) || 'Choose another type, or install the plugin that has it';
    yield { node: id, field: 'type', message: `Unknown node type "${node.type}". ${fix}` };
    return;
  }
  yield* checkConfig(node, type);
  yield* checkEach(vertex, graph);
  for (const finding of builtins.get(node.type)?.check?.(node.config) ?? []) yield { node: id, ...finding };

  let ordinary: Viewpoint | undefined;
  for (const site of findTemplates(node.config, type.input)) {
    const viewpoint = () => {
      if (site.mode === 'pass') return viewpointOf(vertex, true, toolAt(node, site.path));
      ordinary ??= viewpointOf(vertex);
      return site.mode === 'rules' ? { ...ordinary, hasItem: true } : ordinary;
    };
    // Any object has always been accepted where rules go, so what is wrong with them cannot stop a publish.
    const severity = site.mode === 'rules' ? ({ severity: 'warning' } as const) : undefined;
    for (const finding of checkTemplate(site, graph, viewpoint))
      yield { node: id, field: formatPath(site.path), ...finding, ...severity };
  }
}

/** Everything that stops a document from running, and warnings, which do not. */
export function validateDocument(document: WorkflowDocument, catalogue: Catalogue): Issue[] {
  const graph = buildGraph(document);
  const issues = [...checkStructure(graph, catalogue), ...checkSettings(document), ...checkReplies(graph)];
  for (const vertex of graph.vertices.values()) issues.push(...checkNode(vertex, graph, catalogue));

  const atEnd = viewpointOfOutput(graph);
  for (const site of findTemplates(document.output)) {
    const field = formatPath(['output', ...site.path]);
    for (const finding of checkTemplate(site, graph, () => atEnd)) issues.push({ field, ...finding });
  }
  return issues;
}
