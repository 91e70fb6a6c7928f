import type { WorkflowNode } from '../../../workflow/document.ts';
import type { FindingKind } from '../../../workflow/import-report.ts';
import type { Destination, Report } from '../../importer.ts';
import type { Output } from '../source/outputs.ts';
import type { SourceEdge, SourceNode } from '../source/source.ts';
import { type Piece, splitReferences } from '../text/references.ts';

/** Makes the node a placeholder. The message says why. */
export class Unconvertible extends Error {}

/** One workflow on its way in. */
export interface Conversion extends Destination {
  report: Report;
  nodes: SourceNode[];
  edges: SourceEdge[];
  isFromFork: boolean;
  /** Whether another workflow of the file runs this one. */
  isCalled: boolean;
  /** A node's output, as `reader` refers to it. */
  outputOf(node: SourceNode, reader: Step): Output;
}

export interface Converter {
  convert(step: Step): Pick<WorkflowNode, 'type' | 'config' | 'pinned' | 'onError'>;
  /** Findings about a reference belong to the step that makes it, which is `reader`. */
  output(step: Step, reader: Step): Output;
  /** The port for an edge from this node. Undefined for an edge that was never followed. */
  port?(step: Step, handle: string | undefined): string | undefined;
}

/** A node on its way in. It remembers which settings were read, and which nodes they refer to. */
export class Step {
  readonly node: SourceNode;
  readonly conversion: Conversion;
  readonly reads = new Set<string>();
  readonly #unread: Set<string>;

  constructor(node: SourceNode, conversion: Conversion) {
    this.node = node;
    this.conversion = conversion;
    this.#unread = new Set(Object.keys(node.config));
  }

  /** A setting as the old editor stores it, which is as text. Undefined when it is blank. */
  text(key: string): string | undefined {
    this.#unread.delete(key);
    const value = this.node.config[key] ?? '';
    const text = typeof value === 'string' ? value : JSON.stringify(value);
    return text.trim() === '' ? undefined : text;
  }

  pieces(key: string): Piece[] | undefined {
    const text = this.text(key);
    return text === undefined ? undefined : splitReferences(text, this);
  }

  /** next-workflow-builder filled an unset setting from the field of that name in the previous step's output. */
  inherited(key: string): Piece[] | undefined {
    const [edge] = this.incoming;
    if (!this.conversion.isFromFork || !edge || key in this.node.config) return undefined;
    const expression = this.read(edge.from).at([key]);
    if (expression === 'undefined') return undefined;
    this.note('attention', `"${key}" was not set, so it is taken from the output of "${edge.from.name}", as before`);
    return [{ expression }];
  }

  read(node: SourceNode): Output {
    this.reads.add(node.id);
    return this.conversion.outputOf(node, this);
  }

  get incoming(): SourceEdge[] {
    return this.conversion.edges.filter(({ to }) => to === this.node);
  }

  get unreadKeys(): string[] {
    return [...this.#unread].filter((key) => ![null, ''].includes(this.node.config[key] as string | null));
  }

  ignore(...keys: string[]): void {
    for (const key of keys) this.#unread.delete(key);
  }

  note(kind: FindingKind, message: string): void {
    this.conversion.report.add(kind, message, this.node.id);
  }
}
