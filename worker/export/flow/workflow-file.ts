import { buildGraph, type Graph, loopsAround, type Vertex } from '../../workflow/graph.ts';
import { limits } from '../../workflow/limits.ts';
import { triggerSchema } from '../expressions/roots.ts';
import { printType } from '../expressions/typing.ts';
import type { Project, WorkflowFile } from '../project/project.ts';
import { Inexpressible } from '../syntax/inexpressible.ts';
import { braces, docComment, quote } from '../syntax/text.ts';
import { FileContext, type Plan, planWorkflow } from './file-context.ts';
import { outputCode } from './output.ts';
import { StatementWriter } from './statements.ts';

export interface WrittenWorkflow {
  triggers: string[];
  nodes: { id: string; code: string }[];
}

function write(project: Project, file: WorkflowFile, plan: Plan) {
  const context = new FileContext(project, file, plan);
  const { module } = context;
  const { id, document } = file.source;
  const body = new StatementWriter(context).scope(plan.layout.top, plan.graph.top, () => [
    `return ${outputCode(context)};`,
  ]);

  const schema = triggerSchema(context);
  const types = schema ? [`type Trigger = ${printType(schema, () => module.use('Json'))};`] : [];
  const parameters = `run: ${module.use('Run')}, trigger: ${schema ? 'Trigger' : module.use('Json')}`;
  // A workflow that calls itself has no type that could be inferred.
  const signature = `export async function ${file.name}(${parameters})${file === project.main ? '' : ': Promise<unknown>'}`;
  const main = [...docComment(document.name, document.description), `${signature} ${braces(body)}`];
  const sections = [...types, [...main, `${file.name}.id = ${quote(id)};`].join('\n'), ...context.definitions.values()];
  return { context, sections, opening: [...types, `${signature} {\n  // …\n}`].join('\n\n') };
}

function isShallowEnough(project: Project, file: WorkflowFile, graph: Graph): boolean {
  const tooDeep = graph.order.find((vertex) => loopsAround(vertex).length > limits.exportLoopDepth);
  project.trying(file, { node: tooDeep?.id }, () => {
    if (tooDeep) throw new Inexpressible(`It is inside more than the limit of ${limits.exportLoopDepth} loops`);
  });
  return !tooDeep;
}

/** Adds a workflow's files to the project. */
export function writeWorkflow(project: Project, file: WorkflowFile): WrittenWorkflow {
  const graph = buildGraph(file.source.document);
  if (!isShallowEnough(project, file, graph)) return { triggers: [], nodes: [] };

  const plan = planWorkflow(project, file, graph);
  // The first writing finds out which values are read, and where. Only then is it known how to declare them.
  write(project, file, plan);
  const { context, sections, opening } = write(project, file, plan);
  project.add(context.module, sections);
  context.userModules.finish();

  const codeOf = (vertex: Vertex) => {
    const own = plan.triggers.includes(vertex.id) ? opening : context.snippets.get(vertex);
    return [own, context.definitions.get(vertex), ...(context.userModules.snippets.get(vertex) ?? [])].filter(Boolean);
  };
  const nodes = graph.order.map((vertex) => ({ id: vertex.id, code: codeOf(vertex).join('\n\n') }));
  return { triggers: plan.triggers, nodes: nodes.filter(({ code }) => code) };
}
