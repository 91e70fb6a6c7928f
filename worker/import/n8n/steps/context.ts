import type { WorkflowNode } from '../../../workflow/document.ts';
import type { FindingKind } from '../../../workflow/import-report.ts';
import type { ExpressionScope } from '../expressions/scope.ts';
import { INDEX } from '../items/slots.ts';
import { type Stream, slotsAt, slotsOfItem, type Wanted } from '../items/stream.ts';
import { Parameters } from '../source/parameters.ts';
import { Unconvertible } from '../source/unconvertible.ts';
import type { SourceNode } from '../source/workflow.ts';
import { type Code, js, stepValue } from '../syntax/code.ts';
import { connectionFor } from './connections.ts';
import type { Conversion } from './conversion.ts';
import type { NewStep } from './drawing.ts';
import { Item } from './item.ts';

/** A sub-node, such as an agent's model. Its user reads its parameters. */
export interface Attached {
  source: SourceNode;
  parameters: Parameters;
}

/** What a converter is given: one node, with the items that reach it, and the means to draw its steps. */
export class NodeContext {
  readonly source: SourceNode;
  /** The node in the flow of items: this one, or for a tool the one that uses it. */
  readonly user: SourceNode;
  readonly conversion: Conversion;
  readonly parameters: Parameters;
  readonly version: number;
  /** The id of the step that stands for the node. */
  readonly id: string;
  /** By input. Only a Merge has more than one. */
  inputs: (Stream | undefined)[] = [];
  /** More names for the node's expressions. */
  names: ExpressionScope['names'];
  /** Set by the step that deals with the node's failures. */
  errorOutput?: Stream;
  handlesFailure = false;
  readonly attachments: Attached[] = [];

  constructor(
    source: SourceNode,
    conversion: Conversion,
    parameters = new Parameters(source.parameters),
    user = source,
  ) {
    this.source = source;
    this.user = user;
    this.conversion = conversion;
    this.parameters = parameters;
    this.version = source.typeVersion;
    this.id = conversion.drawing.idFor(source);
  }

  get input(): Stream {
    const [input] = this.inputs;
    if (!input) throw new Unconvertible('Nothing is connected to its first input');
    return input;
  }

  /** The slots that the nodes after this one read. */
  get wantedAfter(): Wanted {
    return this.conversion.demand.after(this.source);
  }

  /** The same, with those that this node reads. */
  get wanted(): Wanted {
    return this.conversion.demand.from(this.user);
  }

  isConnected(output: number): boolean {
    return this.conversion.mainEdges.some((edge) => edge.from === this.source && edge.output === output);
  }

  /** The current item of a stream, as a step with `each` or a filter's rules see it. */
  item(stream = this.input): Item {
    return new Item(this, stream, slotsAt(stream), stream.list ? INDEX : 0);
  }

  /** For the parameters of a node that runs once for a whole list. */
  firstItem(stream = this.input): Item {
    return new Item(this, stream, slotsOfItem(stream, 0), 0);
  }

  note(kind: FindingKind, message: string): void {
    this.conversion.drawing.findings.push({ kind, message, node: this.id });
  }

  /** The sub-nodes on connections of a kind, such as `ai_tool`. With `to`, those of another sub-node. */
  attached(kind: string, to = this.source): Attached[] {
    const edges = this.conversion.workflow.edges.filter(
      (edge) => edge.to === to && edge.kind === kind && !edge.from.disabled,
    );
    const found = edges
      .sort((a, b) => a.input - b.input)
      .map(({ from }) => ({ source: from, parameters: new Parameters(from.parameters) }));
    this.attachments.push(...found);
    return found;
  }

  /** Draws a sub-node as a node of `kind` that `input` leads to, as a tool needs. `names` may give it `$fromAI`. */
  convertAttached(
    { source, parameters }: Attached,
    kind: string,
    input: Stream,
    names?: ExpressionScope['names'],
  ): Stream {
    const inner = new NodeContext(source, this.conversion, parameters, this.user);
    inner.inputs = [input];
    inner.names = names;
    const [output] = [this.conversion.converters.get(kind)?.convert(inner)].flat();
    if (!output)
      throw new Unconvertible(`It uses "${source.name}", of type ${source.type}, which has no counterpart here`);
    this.attachments.push(...inner.attachments);
    return output;
  }

  /** The name of a connection in place of the credential of this node, or of a sub-node. Making it goes to `setup`. */
  connection(types: readonly string[], owner = this.source, accepted = types): string {
    const { name, toMake } = connectionFor(owner, types, accepted, this.conversion.destination);
    if (toMake) this.note('setup', toMake);
    return name;
  }

  /** An id for a step that is not the node's main one. */
  idFor(purpose: string): string {
    return this.conversion.drawing.freshId(`${this.id} ${purpose}`);
  }

  /** Draws one step after `input`: the node's main step, unless it has an id of its own. */
  draw(input: Pick<Stream, 'exits'>, step: Omit<NewStep, 'id'> & { id?: string }): WorkflowNode {
    const { id = this.id, label = this.source.name, ...rest } = step;
    const { destination, drawing } = this.conversion;
    if (!destination.catalogue.get(step.type) && !step.type.startsWith('import/'))
      throw new Unconvertible(`It needs the node type ${step.type}, which is not installed`);
    const description = step.description ?? (id === this.id ? this.source.notes : undefined);
    return drawing.add(this.source, { id, label, ...rest, description }, input.exits);
  }
}

/** A stream's items, after a step that control passes through. */
export function through(
  input: Stream,
  id: string,
  branch?: { port: string; taken: Code; isExclusive?: boolean },
): Stream {
  if (!branch) return { ...input, exits: [{ from: id }], live: input.live && js`${stepValue(id)} !== undefined` };
  const { port, taken, isExclusive = true } = branch;
  const choices = isExclusive ? new Map(input.choices).set(id, [port]) : input.choices;
  return { ...input, exits: [{ from: id, port: port || undefined }], live: taken, choices };
}
