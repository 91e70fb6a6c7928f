import type { WorkflowEdge, WorkflowNode } from '../../../workflow/document.ts';
import { EACH_FIELDS } from '../../../workflow/each.ts';
import { freshNodeId } from '../../../workflow/edits.ts';
import type { FindingKind } from '../../../workflow/import-report.ts';
import type { Catalogue } from '../../../workflow/node-type.ts';
import type { Stream } from '../items/stream.ts';
import type { SourceNode } from '../source/workflow.ts';
import type { Fields } from '../syntax/code.ts';
import { toTemplates } from '../syntax/templates.ts';

export interface DrawnStep {
  node: WorkflowNode;
  /** The node of the file that it was drawn for. */
  source: SourceNode;
}

export type NewStep = Omit<WorkflowNode, 'config' | 'each'> & { config?: Fields; each?: Fields };

/** The steps, edges and findings so far. What was drawn for a node can be taken back, if it ends as a placeholder. */
export class Drawing {
  readonly steps: DrawnStep[] = [];
  readonly edges: WorkflowEdge[] = [];
  readonly findings: { kind: FindingKind; message: string; node?: string }[] = [];
  readonly #catalogue: Catalogue;
  readonly #mainIds = new Map<SourceNode, string>();
  readonly #reserved = new Set<string>();
  readonly #drawn = new Map<string, WorkflowNode>();

  constructor(nodes: SourceNode[], catalogue: Catalogue) {
    this.#catalogue = catalogue;
    for (const node of nodes) this.#mainIds.set(node, this.freshId(node.name, node.kind));
  }

  /** The id of the step that stands for a node. Each later copy of that node gets a new one. */
  idFor(source: SourceNode): string {
    const id = this.#mainIds.get(source);
    return id === undefined || this.#drawn.has(id) ? this.freshId(source.name, source.kind) : id;
  }

  freshId(name: string, fallback = 'step'): string {
    const plain = name.normalize('NFKD').replace(/\p{M}/gu, '');
    const id = freshNodeId(/[a-z]/i.test(plain) ? plain : fallback, this.#reserved);
    this.#reserved.add(id);
    return id;
  }

  find(id: string): WorkflowNode | undefined {
    return this.#drawn.get(id);
  }

  add(source: SourceNode, { config = {}, each, label, ...step }: NewStep, after: Stream['exits']): WorkflowNode {
    const node: WorkflowNode = { ...step, label: label?.slice(0, 500).toWellFormed(), config: {} };
    if (each) node.each = toTemplates(each, EACH_FIELDS) as WorkflowNode['each'];
    this.configure(node, config);
    this.steps.push({ node, source });
    this.#drawn.set(node.id, node);
    const exits = new Map(after.map((exit) => [`${exit.from} ${exit.port}`, exit]));
    for (const exit of exits.values()) this.edges.push({ ...exit, to: node.id });
    return node;
  }

  /** Adds to a step's config. A loop learns what it collects only after its body is drawn. */
  configure(node: WorkflowNode, config: Fields): void {
    Object.assign(node.config, toTemplates(config, this.#catalogue.get(node.type)?.input));
  }

  /** Gives a function that takes back all that is drawn from now on. */
  checkpoint(): () => void {
    const [steps, edges, findings] = [this.steps.length, this.edges.length, this.findings.length];
    return () => {
      for (const { node } of this.steps.splice(steps)) this.#drawn.delete(node.id);
      this.edges.length = edges;
      this.findings.length = findings;
    };
  }
}
