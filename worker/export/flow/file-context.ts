import { isTrigger } from '../../workflow/document.ts';
import { type Graph, loopsAround, type Vertex } from '../../workflow/graph.ts';
import type { FieldSchema } from '../../workflow/node-type.ts';
import { UserModules } from '../expressions/modules.ts';
import { Guards } from '../plan/guards.ts';
import { type Block, Layout } from '../plan/layout.ts';
import { Usage } from '../plan/usage.ts';
import type { Project, WorkflowFile } from '../project/project.ts';
import { Module, OWN_NAMES } from '../syntax/module.ts';
import { camelCase, Names } from '../syntax/names.ts';

/** What is worked out once for a workflow, before any code is written. */
export interface Plan {
  graph: Graph;
  /** The ids of the triggers that a run can start at, the default first. */
  triggers: string[];
  guards: Guards;
  layout: Layout;
  usage: Usage;
}

export function planWorkflow(project: Project, file: WorkflowFile, graph: Graph): Plan {
  const { document, defaultTrigger } = file.source;
  const others = file === project.main ? document.nodes.filter((node) => isTrigger(node) && !node.disabled) : [];
  const triggers = [...new Set([defaultTrigger, ...others.map(({ id }) => id)])];
  const guards = new Guards(graph, project.request.catalogue, triggers);
  const layout = new Layout(graph.top, guards);
  return { graph, triggers, guards, layout, usage: new Usage(layout) };
}

/** A place in the code. */
export interface CodeLocation {
  block: Block;
  /** The loops whose pass it is in, innermost first. */
  loops: Vertex[];
  /** The node whose code it is. Unset for the workflow's output. */
  vertex?: Vertex;
  /** Inside a step's `each`: the name of the item's pass. */
  itemPass?: string;
  /** It comes after the body of the innermost loop, or after the step of `itemPass`. */
  endsPass?: boolean;
  /** At the end of an agent's pass: the tool whose steps have run. */
  tool?: string;
}

/** One workflow's file while it is being written. */
export class FileContext {
  readonly project: Project;
  readonly file: WorkflowFile;
  readonly plan: Plan;
  readonly module: Module;
  readonly names: Names;
  readonly userModules: UserModules;
  /** The step functions, which follow the workflow's own. */
  readonly definitions = new Map<Vertex, string>();
  readonly snippets = new Map<Vertex, string>();
  readonly compared = new Set<string>();
  /** The repeats whose `loop.previous` is read. */
  readonly readsPrevious = new Set<Vertex>();
  readonly #assigned = new Map<unknown, Map<string, string>>();

  constructor(project: Project, file: WorkflowFile, plan: Plan) {
    this.project = project;
    this.file = file;
    this.plan = plan;
    this.module = new Module(file.path);
    this.names = Names.forCode([...OWN_NAMES, file.name, 'main']);
    this.userModules = new UserModules(this);
    // Variables choose their names first, as they are read most.
    for (const vertex of plan.graph.order) this.variableOf(vertex);
  }

  /** The name that `owner` has for one purpose. It is chosen from the wishes when first asked for. */
  nameFor(owner: unknown, purpose: string, ...wishes: string[]): string {
    const names = this.#assigned.get(owner) ?? new Map<string, string>();
    const name = names.get(purpose) ?? this.names.take(...wishes);
    this.#assigned.set(owner, names.set(purpose, name));
    return name;
  }

  baseNameOf({ id, node }: Vertex): string {
    return camelCase(id, node.label ?? '', node.type.split('/').at(-1) ?? '');
  }

  variableOf(vertex: Vertex): string {
    const name = this.baseNameOf(vertex);
    return this.nameFor(vertex, 'value', name, `${name}Output`);
  }

  stepOf(vertex: Vertex): string {
    const fallback = `${this.baseNameOf(vertex)}Step`;
    return this.nameFor(vertex, 'step', camelCase(vertex.node.label ?? '', fallback), fallback);
  }

  passOf(loop: Vertex): string {
    return loop.loop ? this.nameFor(loop, 'pass', `${this.baseNameOf(loop)}Pass`) : 'pass';
  }

  /** The list that a loop's passes push to. */
  resultsOf(loop: Vertex): string {
    return this.nameFor(loop, 'results', `${this.baseNameOf(loop)}Results`);
  }

  /** What steps at this location run through. */
  runnerAt({ loops: [innermost], itemPass }: CodeLocation): string {
    return itemPass ?? (innermost ? this.passOf(innermost) : 'run');
  }

  /** Names a node's value, and notes that it is read here. */
  read(vertex: Vertex, block: Block): string {
    this.plan.usage.note(vertex, block);
    return this.variableOf(vertex);
  }

  spotOf(vertex: Vertex, block: Block): CodeLocation {
    return { block, vertex, loops: loopsAround(vertex) };
  }

  schemasOf({ node }: Vertex): { input?: FieldSchema; output?: FieldSchema } {
    return this.project.request.catalogue.get(node.type) ?? {};
  }

  trying<Result>(vertex: Vertex | undefined, work: () => Result): Result | undefined {
    return this.project.trying(this.file, vertex ? { node: vertex.id } : { field: 'output' }, work);
  }
}
