import type { Instruction, Program } from './program.ts';

/** The steps that are left. A search counts them down. */
export interface Budget {
  steps: number;
}

const FAILS = -1;
const LONGEST_STACK = 4_000_000;
const MOST_VISITED_BYTES = 16 * 2 ** 20;

/** One backtracking search of a text. It throws a RangeError when it runs out of steps or room. */
export class Search {
  readonly #program: Program;
  readonly #text: string;
  readonly #budget: Budget;
  #registers: number[];
  /** A bit for each repeat at each position. What failed from there once fails again, so most searches are linear. */
  readonly #visited?: Uint8Array;

  constructor(program: Program, text: string, budget: Budget) {
    this.#program = program;
    this.#text = text;
    this.#budget = budget;
    this.#registers = Array(program.registers).fill(FAILS);
    const bytes = Math.ceil((program.loops * (text.length + 1)) / 8);
    if (!program.hasReferences && bytes <= MOST_VISITED_BYTES) this.#visited = new Uint8Array(bytes);
    budget.steps -= program.registers + (this.#visited?.length ?? 0) / 8;
  }

  finds(): boolean {
    const [first] = this.#program.instructions;
    const isAnchored = first?.op === 'boundary' && first.expression.source === '^' && !first.expression.multiline;
    const last = isAnchored ? 0 : this.#text.length;
    for (let start = 0; start <= last; start += this.#codeAt(start) > 0xffff ? 2 : 1) {
      if (this.#run(0, start, this.#visited)) return true;
    }
    return false;
  }

  #run(entry: number, start: number, visited?: Uint8Array): boolean {
    const { instructions, loops } = this.#program;
    const budget = this.#budget;
    // Pairs: an instruction and a position to try, or, when negative, a register and the value to put back.
    const stack: number[] = [];
    let [next, position] = [entry, start];

    for (;;) {
      if (--budget.steps < 0 || stack.length > LONGEST_STACK) throw new RangeError('it takes too much work');
      const instruction = instructions[next++] as Instruction;
      switch (instruction.op) {
        case 'end':
          return true;
        case 'jump':
          next = instruction.to;
          break;
        case 'character':
          position = this.#afterCharacter(instruction, position);
          break;
        case 'choice':
          if (visited && instruction.loop !== undefined && wasSet(visited, position * loops + instruction.loop)) {
            position = FAILS;
            break;
          }
          stack.push(instruction.second, position);
          next = instruction.first;
          break;
        case 'boundary':
          instruction.expression.lastIndex = position;
          if (!instruction.expression.exec(this.#text)) position = FAILS;
          break;
        case 'lookaround':
          if (!this.#holds(instruction, next, position, stack)) position = FAILS;
          next = instruction.next;
          break;
        case 'reference':
          position = this.#afterReference(instruction, position);
          break;
        case 'advanced':
          // A pass that took nothing would repeat for ever. `visited` ends such a one too.
          if (!visited && this.#registers[instruction.register] === position) position = FAILS;
          break;
        default:
          if (visited) break;
          stack.push(-1 - instruction.register, this.#registers[instruction.register] ?? FAILS);
          this.#registers[instruction.register] = instruction.op === 'mark' ? position : FAILS;
      }

      while (position === FAILS) {
        const value = stack.pop();
        const target = stack.pop();
        if (value === undefined || target === undefined) return false;
        if (target < 0) this.#registers[-1 - target] = value;
        else [next, position] = [target, value];
      }
    }
  }

  /** What a lookaround captured stays for the rest of the pattern, until the search backs out past it. */
  #holds(
    { isNegated }: Extract<Instruction, { op: 'lookaround' }>,
    body: number,
    at: number,
    stack: number[],
  ): boolean {
    const before = [...this.#registers];
    this.#budget.steps -= before.length;
    const isFound = this.#run(body, at);
    if (isNegated || !this.#program.hasReferences) this.#registers = before;
    else for (const [register, value] of before.entries()) stack.push(-1 - register, value);
    return isFound !== isNegated;
  }

  #codeAt(position: number): number {
    return this.#program.isUnicode ? (this.#text.codePointAt(position) ?? 0) : this.#text.charCodeAt(position);
  }

  #afterCharacter({ accepts, isBackward }: Extract<Instruction, { op: 'character' }>, position: number): number {
    if (position === (isBackward ? 0 : this.#text.length)) return FAILS;
    const start = isBackward ? position - (this.#codeAt(position - 2) > 0xffff ? 2 : 1) : position;
    const code = this.#codeAt(start);
    if (!accepts(code)) return FAILS;
    return isBackward ? start : start + (code > 0xffff ? 2 : 1);
  }

  #afterReference(
    { registers, flags, isBackward }: Extract<Instruction, { op: 'reference' }>,
    position: number,
  ): number {
    const [from, to] = registers
      .map((first) => this.#registers.slice(first, first + 2))
      .find((pair) => !pair.includes(FAILS)) ?? [0, 0];
    const captured = this.#text.slice(from, to);
    const start = isBackward ? position - captured.length : position;
    const found = start < 0 ? '' : this.#text.slice(start, start + captured.length);
    this.#budget.steps -= 10 + captured.length;
    const isSame = flags.includes('i') ? found.toUpperCase() === captured.toUpperCase() : found === captured;
    if (!isSame) return FAILS;
    return isBackward ? start : start + captured.length;
  }
}

/** Sets a bit, and says whether it was set already. */
function wasSet(bits: Uint8Array, index: number): boolean {
  const [byte, mask] = [index >>> 3, 1 << (index & 7)];
  const before = bits[byte] ?? 0;
  bits[byte] = before | mask;
  return (before & mask) !== 0;
}
