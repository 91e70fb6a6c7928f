import type { Destination } from '../../importer.ts';
import { Demand, type Reads } from '../items/demand.ts';
import type { Stream } from '../items/stream.ts';
import type { SourceEdge, SourceNode, SourceWorkflow } from '../source/workflow.ts';
import type { Value } from '../syntax/code.ts';
import type { Converter } from './converter.ts';
import { Drawing } from './drawing.ts';

const DEFAULT_ZONE = 'America/New_York';

/** Code that escapes quotes or line breaks, or a value that was typed with `\n` in it. This is matched against the JSON of a file. */
const ESCAPES_FOR_JSON =
  /replace(All)?\([^()]{1,30}\\{4}(n|\\?")|stringify\([^()]*\)\.slice\(1, ?-1\)|"value":"[^"]{0,2000}\\{2}n/;

type Setting = Destination & { converters: ReadonlyMap<string, Converter> };

/** One workflow while it is converted. A trial comes first, to learn what each node reads of its items. */
export class Conversion {
  readonly workflow: SourceWorkflow;
  readonly destination: Destination;
  readonly converters: ReadonlyMap<string, Converter>;
  readonly drawing: Drawing;
  readonly isTrial: boolean;
  readonly demand: Demand;
  readonly reads = new Map<SourceNode, Reads>();
  readonly byName: ReadonlyMap<string, SourceNode>;
  readonly mainEdges: SourceEdge[];
  /** The workflow escapes text for JSON by itself. */
  readonly escapesForJson: boolean;
  /** The sub-nodes that became part of their user's steps. */
  readonly absorbed = new Set<SourceNode>();
  /** The step that checks a stream for items, so that nodes on one connection share it. */
  readonly gates = new WeakMap<Stream, Stream>();
  /** The pass of the innermost loop that is being drawn. */
  runIndex: Value = 0;
  assumesZone = false;
  /** Templates can then call the payload `trigger`. */
  hasOneTrigger = true;
  /** The nodes that a run can reach, with their sub-nodes. */
  running: ReadonlySet<SourceNode> = new Set();
  readonly #text: string;

  constructor(workflow: SourceWorkflow, { converters, ...destination }: Setting, trial?: Conversion) {
    this.workflow = workflow;
    this.destination = destination;
    this.converters = converters;
    this.drawing = new Drawing(workflow.nodes, destination.catalogue);
    this.isTrial = !trial;
    this.mainEdges = workflow.edges.filter(({ kind }) => kind === 'main');
    this.demand = new Demand(trial?.reads ?? new Map(), this.mainEdges);
    this.byName = new Map(workflow.nodes.map((node) => [node.name, node]));
    this.#text = trial ? trial.#text : JSON.stringify(workflow.nodes).replaceAll('?.', '.');
    this.escapesForJson = ESCAPES_FOR_JSON.test(this.#text);
  }

  zone(): string {
    const { timezone } = this.workflow.settings;
    if (typeof timezone === 'string' && timezone !== '' && timezone !== 'DEFAULT') return timezone;
    this.assumesZone = true;
    return DEFAULT_ZONE;
  }

  /** Whether any parameter names this field of an item, as in `json.result.date`. */
  mayRead(field: string): boolean {
    return this.#text.includes(`json.${field}`);
  }

  readsOf(node: SourceNode): Reads {
    const reads = this.reads.get(node) ?? { slots: new Map(), outputs: new Set() };
    this.reads.set(node, reads);
    return reads;
  }
}
