import { ERROR_PORT, PLAIN_PORT } from '../../../workflow/node-type.ts';
import { layoutOf, only, originsIn, pack, resultSlot, type Slots } from '../items/slots.ts';
import { layoutFor, listOf, type Stream, slotsAt, slotsOfItem, type Wanted } from '../items/stream.ts';
import {
  type Code,
  type Fields,
  isFields,
  isLacking,
  isPath,
  js,
  member,
  print,
  stepValue,
  type Value,
  variable,
  withFields,
} from '../syntax/code.ts';
import { type NodeContext, through } from './context.ts';
import { Item } from './item.ts';
import { failureModeOf, retryOf } from './policies.ts';

/** An item that a node gives. `binary` holds its files by name. */
export interface Made {
  json: Value;
  binary?: Value;
}

/** Any number of items, from the entries of a list. Without `each`, the entries are the items' JSON. */
export interface MadeList {
  list: Code;
  each?(entry: Code): Made;
  neverEmpty?: boolean;
}

/** One step that does a node's work for one item. */
export interface Action {
  type: string;
  config(item: Item): Fields;
  /** The items that n8n would have given, from the step's output. */
  gives(output: Code, item: Item): Made | MadeList;
  connection?: string;
  timeout?: string;
  /** The port that control leaves by, for a step that has no plain one. */
  port?: string;
  /** n8n's node retried passing failures by itself, as a step here does by default. */
  retriesItself?: boolean;
  /** What a failure is in the item's `error`. It is the message, unless this says otherwise. */
  error?(message: Code): Value;
  /** The output that would have given these items, so that pinned data is kept. */
  pin?(items: unknown[]): unknown;
}

interface Placement {
  id: string;
  label?: string;
  wanted: Wanted;
  mode: ReturnType<typeof failureModeOf>;
}

const ENTRY = variable('entry');
const isList = (made: Made | MadeList): made is MadeList => 'list' in made;
const madeOf = (made: Made | MadeList, entry: Code): Slots => ({
  ...(isList(made) ? (made.each?.(entry) ?? { json: entry }) : made),
});

const lackingIn = (json: Value): string[] =>
  Object.entries(isFields(json) ? json : {}).flatMap(([name, value]) =>
    isLacking(value) ? [name] : lackingIn(value).map((inner) => `${name}.${inner}`),
  );

/** Draws an action for the items of a stream: plainly for one item, and with `each` for a list. */
class ActionStep {
  readonly #node: NodeContext;
  readonly #input: Stream;
  readonly #action: Action;
  readonly #place: Placement;
  readonly #item: Item;
  readonly #output: Code;
  readonly #made: Made | MadeList;
  /** The slots of the input that differ between its items, and go on with the new ones. */
  readonly #carried: Slots;

  constructor(node: NodeContext, input: Stream, action: Action, place: Placement) {
    this.#node = node;
    this.#input = input;
    this.#action = action;
    this.#place = place;
    this.#item = node.item(input);
    this.#output = stepValue(place.id);
    this.#made = action.gives(this.#output, this.#item);
    this.#noteLackingFields();
    this.#carried = input.list ? only(originsIn(slotsAt({ ...input, shared: {} })), place.wanted) : {};
  }

  draw(): Stream {
    const { list } = this.#input;
    if (this.#place.mode === 'output') return list ? this.#partitioned(list.code) : this.#branching();
    if (!list) return this.#single();
    const keepsPositions = !isList(this.#made) && this.#place.mode === 'stop' && isPath(list.code);
    return keepsPositions ? this.#aligned(list.code) : this.#collected(list.code);
  }

  /** An expression that is sure to read one of these is blocked. In lists and in code, that cannot be told. */
  #noteLackingFields(): void {
    const names = lackingIn(madeOf(this.#made, ENTRY).json);
    if (names.length === 0 || !this.#node.isConnected(0)) return;
    const read = names.filter((name) => this.#node.conversion.mayRead(name));
    if (read.length > 0)
      this.#node.note('attention', `Its items no longer have ${read.join(', ')}, which a later node may read`);
    else this.#node.note('converted', `Its items no longer have the fields ${names.join(', ')}`);
  }

  #step(each?: Fields, onError?: 'continue' | 'branch', pinned?: unknown): Stream {
    const { type, connection, timeout, config, port, retriesItself } = this.#action;
    const { id, label } = this.#place;
    const { source, conversion } = this.#node;
    const needsPolicy = conversion.destination.catalogue.get(type)?.effect && (source.retryOnFail || !retriesItself);
    const retry = needsPolicy ? retryOf(source) : undefined;
    const step = { id, label, type, connection, timeout, retry, onError, each, pinned, config: config(this.#item) };
    this.#node.draw(this.#input, step);
    return { ...through(this.#input, id), exits: [{ from: id, port }], shared: originsIn(this.#input.shared) };
  }

  get #pinned(): unknown[] | undefined {
    return this.#place.id === this.#node.id ? this.#node.source.pinned : undefined;
  }

  get #error(): Value {
    const message = js`${this.#output}.error.message`;
    return this.#action.error?.(message) ?? message;
  }

  get #hasFailed(): Code {
    return js`${this.#output}?.error?.message`;
  }

  get #layout() {
    return layoutOf(Object.keys({ ...only(madeOf(this.#made, ENTRY), this.#place.wanted), ...this.#carried }));
  }

  /** The new items for one item of the input, each with the slots that it carries. */
  get #packed(): Value {
    const made = this.#made;
    const element = pack(this.#layout, { ...this.#carried, ...madeOf(made, ENTRY) });
    if (!isList(made)) return [element];
    return print(element) === ENTRY.text ? made.list : js`${made.list}.map((entry) => ${element})`;
  }

  get #packedOrError(): Value {
    if (this.#place.mode !== 'replace') return this.#packed;
    const failed = pack(this.#layout, { ...this.#carried, json: { error: this.#error } });
    return js`${this.#hasFailed} ? ${[failed]} : ${this.#packed}`;
  }

  get #failedItem(): Slots {
    return { ...this.#item.slots, json: withFields(this.#item.json, { error: this.#error }) };
  }

  get #mayBeEmpty(): boolean {
    return this.#input.list?.mayBeEmpty === true || (isList(this.#made) && !this.#made.neverEmpty);
  }

  #withItems(stream: Stream): Stream {
    const made = this.#made;
    if (!isList(made)) return { ...stream, shared: { ...stream.shared, ...made } };
    return { ...stream, list: { code: made.list, at: (entry) => madeOf(made, entry), mayBeEmpty: this.#mayBeEmpty } };
  }

  #single(): Stream {
    const made = this.#made;
    const pinned = this.#pinned && this.#action.pin?.(this.#pinned);
    if (this.#place.mode === 'stop') return this.#withItems(this.#step(undefined, undefined, pinned));
    const stream = this.#step(undefined, 'continue', pinned);
    if (isList(made)) return { ...stream, list: listOf(js`${this.#packedOrError}`, this.#layout, this.#mayBeEmpty) };
    const json = js`${this.#hasFailed} ? ${{ error: this.#error }} : ${made.json}`;
    const binary = made.binary && js`${this.#hasFailed} ? undefined : ${made.binary}`;
    return { ...stream, shared: { ...stream.shared, ...made, json, binary } };
  }

  #branching(): Stream {
    const { id } = this.#place;
    const stream = this.#step(undefined, 'branch', this.#pinned && this.#action.pin?.(this.#pinned));
    const failed = through(this.#input, id, { port: ERROR_PORT, taken: js`${this.#hasFailed} !== undefined` });
    this.#node.errorOutput = { ...failed, shared: this.#failedItem };
    const taken = js`${this.#output} !== undefined && !${this.#hasFailed}`;
    return this.#withItems(
      through({ ...stream, choices: this.#input.choices }, id, { port: this.#action.port ?? PLAIN_PORT, taken }),
    );
  }

  /** One result for each item, so whatever else an item has is found at the same position in the input. */
  #aligned(items: Code): Stream {
    const { pin, gives } = this.#action;
    const results = pin && this.#pinned?.map((item) => pin([item]));
    const stream = this.#step({ items }, undefined, results && { results });
    const at = (result: Code, index: Code): Slots => {
      const slots = slotsOfItem(this.#input, index);
      const carried = only(slots, (slot) => slot in this.#carried);
      return { ...carried, ...madeOf(gives(result, new Item(this.#node, this.#input, slots, index)), result) };
    };
    return { ...stream, list: { code: js`${this.#output}.results`, at, mayBeEmpty: this.#mayBeEmpty } };
  }

  #collected(items: Code): Stream {
    const packed = this.#packedOrError;
    const [one] = Array.isArray(packed) ? packed : [];
    const each = Array.isArray(packed)
      ? { items, collect: print(one) === this.#output.text ? undefined : one }
      : { items, collect: packed, flatten: true };
    const pinned = this.#layout.size === 1 && this.#pinned ? { results: this.#pinned } : undefined;
    const stream = this.#step(each, this.#place.mode === 'replace' ? 'continue' : undefined, pinned);
    return { ...stream, list: listOf(js`${this.#output}.results`, this.#layout, this.#mayBeEmpty) };
  }

  #partitioned(items: Code): Stream {
    const failedLayout = layoutFor(this.#input, this.#place.wanted);
    const failed = [pack(failedLayout, this.#failedItem)];
    const collect = js`${this.#hasFailed} ? ${{ failed }} : ${{ succeeded: this.#packed }}`;
    const stream = this.#step({ items, collect }, 'continue');
    const part = (key: string) =>
      js`${this.#output}.results.flatMap((result) => ${member(variable('result'), key)} ?? [])`;
    this.#node.errorOutput = {
      ...stream,
      shared: this.#input.shared,
      list: listOf(part('failed'), failedLayout, true),
    };
    return { ...stream, list: listOf(part('succeeded'), this.#layout, true) };
  }
}

/** Draws the node's main step, which runs for each of its items. It deals with lists, lineage, retries and failures. */
export function perItem(node: NodeContext, action: Action, input = node.input): Stream {
  node.handlesFailure = true;
  return new ActionStep(node, input, action, {
    id: node.id,
    wanted: node.wantedAfter,
    mode: failureModeOf(node.source),
  }).draw();
}

/** Draws a step before the main one. The items stay as they are, and `item.result(name)` gives this step's output. */
export function prepare(node: NodeContext, name: string, action: Omit<Action, 'gives'>, input = node.input): Stream {
  const gives = (output: Code, { slots }: Item) => ({
    json: slots.json,
    binary: slots.binary,
    [resultSlot(name)]: output,
  });
  const place = {
    id: node.idFor(name),
    label: `${node.source.name}: ${name}`,
    wanted: node.wanted,
    mode: 'stop',
  } as const;
  if (failureModeOf(node.source) !== 'stop')
    node.note('attention', `If "${place.label}" fails, the run stops. In n8n it went on`);
  return new ActionStep(node, input, { ...action, gives }, place).draw();
}

/** For a node that only reshapes its items. */
export function mapEach(node: NodeContext, make: (item: Item) => Made, input = node.input): Stream {
  return perItem(
    node,
    {
      type: 'data/set',
      config: (item) => ({ value: make(item).json }),
      gives: (output, item) => ({ json: output, binary: make(item).binary }),
      pin: ([first]) => first,
    },
    input,
  );
}
