import { translateJson } from '../expressions/json-text.ts';
import type { ExpressionScope } from '../expressions/scope.ts';
import { toText, translate } from '../expressions/template.ts';
import { originSlot, resultSlot, type Slots } from '../items/slots.ts';
import type { Stream } from '../items/stream.ts';
import { Unconvertible } from '../source/unconvertible.ts';
import type { SourceNode } from '../source/workflow.ts';
import { Code, js, member, memberAt, present, type Value, variable } from '../syntax/code.ts';
import type { Conversion } from './conversion.ts';

/** What an item needs of the node that it passes through. */
interface Reader {
  user: SourceNode;
  conversion: Conversion;
  names?: ExpressionScope['names'];
  note: ExpressionScope['note'];
}

/** One item, as a node's parameters see it. */
export class Item implements ExpressionScope {
  readonly input: Stream;
  readonly index: Code | number;
  readonly names: ExpressionScope['names'];
  readonly slots: Slots;
  readonly #reader: Reader;

  constructor(reader: Reader, input: Stream, slots: Slots, index: Code | number, names = reader.names) {
    this.#reader = reader;
    this.input = input;
    this.slots = slots;
    this.index = index;
    this.names = names;
  }

  get json(): Value {
    return present(this.slots.json);
  }

  get workflowName(): string {
    return this.#reader.conversion.workflow.name ?? '';
  }

  get runIndex(): Value {
    return this.#reader.conversion.runIndex;
  }

  /** A parameter's value for this item. */
  value(parameter: unknown): Value {
    return translate(parameter, this);
  }

  /** The same, but undefined when it was left empty, so that the field stays unset. */
  optional(parameter: unknown): Value {
    const value = this.value(parameter);
    return value === '' || value === null ? undefined : value;
  }

  text(parameter: unknown): string | Code {
    return toText(this.value(parameter));
  }

  /** The value of a parameter that holds JSON text. */
  parsed(parameter: unknown): Value {
    return translateJson(parameter, this, this.#reader.conversion.escapesForJson);
  }

  /** A field of the item, by a name such as `user.email`. */
  field(name: string): Value {
    return memberAt(this.json, name);
  }

  /** One of the item's files. The name is a parameter, and may be an expression. */
  file(parameter: unknown = 'data'): Value {
    const name = this.value(parameter);
    const file = name instanceof Code ? js`${this.binary()}?.[${name}]` : member(this.binary(), String(name));
    if (file === undefined && !this.#reader.conversion.isTrial)
      throw new Unconvertible(`It reads the file "${String(parameter)}", which no node before it passes on`);
    return file;
  }

  /** What an earlier step of this node gave. See `NodeContext.prepare`. */
  result(name: string): Value {
    return present(this.slots[resultSlot(name)]);
  }

  /** The same item, with more names for its expressions. */
  with(names: ExpressionScope['names']): Item {
    return new Item(this.#reader, this.input, this.slots, this.index, { ...this.names, ...names });
  }

  zone(): string {
    return this.#reader.conversion.zone();
  }

  note(kind: 'attention' | 'setup', message: string): void {
    this.#reader.note(kind, message);
  }

  binary(): Value {
    this.#reads.slots.set('binary', undefined);
    return this.slots.binary;
  }

  origin(node: string, part: 'json' | 'binary'): Value {
    const slot = originSlot(this.#existing(node), part);
    this.#reads.slots.set(slot, node);
    if (this.slots[slot] !== undefined || part === 'binary') return this.slots[slot];
    if (this.#reader.conversion.isTrial) return variable('trigger');
    throw new Unconvertible(`It reads $('${node}').item, and its items cannot be traced back to that node`);
  }

  output(node: string, withFiles = false): Stream {
    this.#reads.outputs.add(this.#existing(node));
    if (withFiles) this.#reads.slots.set('binary', undefined);
    const stream = this.input.upstream.get(node) ?? (this.#reader.conversion.isTrial ? this.input : undefined);
    if (!stream)
      throw new Unconvertible(`It reads the output of "${node}", which does not run before it, or only inside a loop`);
    return stream;
  }

  get #reads() {
    return this.#reader.conversion.readsOf(this.#reader.user);
  }

  #existing(node: string): string {
    if (this.#reader.conversion.byName.has(node)) return node;
    throw new Unconvertible(`It reads the node "${node}", which is not in the workflow`);
  }
}
