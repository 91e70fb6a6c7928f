import { type AST, RegExpParser, visitRegExpAST } from '@eslint-community/regexpp';

// Compiles a JavaScript regular expression to instructions whose steps can be counted. The platform's own engine cannot
// be stopped, and RE2 lacks the lookarounds and back references that people's patterns have.

export type Instruction =
  | { op: 'character'; accepts(code: number): boolean; isBackward: boolean }
  /** Goes on at `first`, and at `second` if that fails. `loop` numbers the choices that a repeat comes back to. */
  | { op: 'choice'; first: number; second: number; loop?: number }
  | { op: 'jump'; to: number }
  /** A sticky expression that looks at one place and takes nothing, such as `^` or `\b`. */
  | { op: 'boundary'; expression: RegExp }
  /** Its body follows it, up to an `end`. */
  | { op: 'lookaround'; isNegated: boolean; next: number }
  /** Registers hold positions: a group's start and end, or where a pass of a repeat began. */
  | { op: 'mark' | 'clear' | 'advanced'; register: number }
  | { op: 'reference'; registers: number[]; flags: string; isBackward: boolean }
  | { op: 'end' };

export interface Program {
  instructions: Instruction[];
  registers: number;
  loops: number;
  hasReferences: boolean;
  isUnicode: boolean;
}

interface Mode {
  flags: string;
  isBackward: boolean;
}

const MOST_INSTRUCTIONS = 300_000;
const CACHED_CODES = 256;

/** One character is tested by the platform, which knows every class and case, and cannot be slow at it. */
function characterTest(source: string, flags: string): (code: number) => boolean {
  const expression = new RegExp(`^${source}$`, flags.replace('m', ''));
  const known: (boolean | undefined)[] = Array.from({ length: CACHED_CODES });
  return (code) => {
    const isAccepted = known[code] ?? expression.exec(String.fromCodePoint(code)) !== null;
    if (code < CACHED_CODES) known[code] = isAccepted;
    return isAccepted;
  };
}

function withModifiers(flags: string, { modifiers }: AST.Group): string {
  const kept = [...flags].filter((flag) => !modifiers?.remove?.raw.includes(flag));
  return [...new Set([...kept, ...(modifiers?.add.raw ?? '')])].join('');
}

class Compiler {
  readonly program: Program;
  readonly #groups: AST.CapturingGroup[] = [];
  readonly #tests = new Map<AST.Node, (code: number) => boolean>();
  #elements = 0;

  constructor(source: string, flags: string) {
    const isUnicode = flags.includes('u');
    const pattern = new RegExpParser().parsePattern(source, 0, source.length, { unicode: isUnicode });
    // Only whether it matches is asked, so a group's text matters only to a reference.
    visitRegExpAST(pattern, {
      onCapturingGroupEnter: (group) => group.references.length > 0 && this.#groups.push(group),
    });
    const { length } = this.#groups;
    this.program = { instructions: [], registers: 2 * length, loops: 0, hasReferences: length > 0, isUnicode };
    this.#alternatives(pattern.alternatives, { flags, isBackward: false });
    this.#add({ op: 'end' });
  }

  get #here(): number {
    return this.program.instructions.length;
  }

  #add<Added extends Instruction>(instruction: Added): Added {
    this.program.instructions.push(instruction);
    return instruction;
  }

  #alternatives(alternatives: AST.Alternative[], mode: Mode): void {
    const exits: { to: number }[] = [];
    for (const [index, { elements }] of alternatives.entries()) {
      const isLast = index === alternatives.length - 1;
      const choice = isLast ? undefined : this.#add({ op: 'choice', first: this.#here + 1, second: 0 });
      for (const element of mode.isBackward ? elements.toReversed() : elements) this.#element(element, mode);
      if (!choice) break;
      exits.push(this.#add({ op: 'jump', to: 0 }));
      choice.second = this.#here;
    }
    for (const exit of exits) exit.to = this.#here;
  }

  #element(node: AST.Element, mode: Mode): void {
    if (this.#here + this.#elements++ > MOST_INSTRUCTIONS) throw new RangeError('its counts of repeats are too large');
    if (node.type === 'Group')
      this.#alternatives(node.alternatives, { ...mode, flags: withModifiers(mode.flags, node) });
    else if (node.type === 'CapturingGroup') this.#group(node, mode);
    else if (node.type === 'Quantifier') this.#repeat(node, mode);
    else if (node.type === 'Assertion') this.#assertion(node, mode);
    else if (node.type === 'Backreference') {
      const registers = [node.resolved].flat().map((group) => 2 * this.#groups.indexOf(group));
      this.#add({ op: 'reference', registers, ...mode });
    } else {
      const accepts = this.#tests.get(node) ?? characterTest(this.#sourceOf(node), mode.flags);
      this.#tests.set(node, accepts);
      this.#add({ op: 'character', accepts, isBackward: mode.isBackward });
    }
  }

  /** A character is written by its code, since what `\1` or `{` means depends on the text around it. */
  #sourceOf(node: AST.Element): string {
    if (node.type !== 'Character') return node.raw;
    const code = node.value.toString(16).padStart(4, '0');
    return this.program.isUnicode ? `\\u{${code}}` : `\\u${code}`;
  }

  #group(node: AST.CapturingGroup, mode: Mode): void {
    const start = 2 * this.#groups.indexOf(node);
    if (start >= 0) this.#add({ op: 'mark', register: start + Number(mode.isBackward) });
    this.#alternatives(node.alternatives, mode);
    if (start >= 0) this.#add({ op: 'mark', register: start + Number(!mode.isBackward) });
  }

  #assertion(node: AST.Assertion, mode: Mode): void {
    if (node.kind !== 'lookahead' && node.kind !== 'lookbehind') {
      this.#add({ op: 'boundary', expression: new RegExp(node.raw, `${mode.flags}y`) });
      return;
    }
    const lookaround = this.#add({ op: 'lookaround', isNegated: node.negate, next: 0 });
    this.#alternatives(node.alternatives, { ...mode, isBackward: node.kind === 'lookbehind' });
    this.#add({ op: 'end' });
    lookaround.next = this.#here;
  }

  /** One pass of a repeat, which forgets what the pass before it captured. */
  #pass({ element }: AST.Quantifier, mode: Mode): void {
    for (const [index, { start, end }] of this.#groups.entries()) {
      if (start < element.start || end > element.end) continue;
      this.#add({ op: 'clear', register: 2 * index });
      this.#add({ op: 'clear', register: 2 * index + 1 });
    }
    this.#element(element, mode);
  }

  #repeat(node: AST.Quantifier, mode: Mode): void {
    for (let count = 0; count < node.min; count++) this.#pass(node, mode);
    const isEndless = node.max === Number.POSITIVE_INFINITY;
    const mayBeEmpty = !node.element.type.startsWith('Character');
    const register = this.program.registers++;
    const choices: { first: number; second: number }[] = [];
    for (let count = node.min; count < (isEndless ? node.min + 1 : node.max); count++) {
      const start = this.#here;
      const loop = isEndless ? this.program.loops++ : undefined;
      choices.push(this.#add({ op: 'choice', first: start + 1, second: start + 1, loop }));
      if (mayBeEmpty) this.#add({ op: 'mark', register });
      this.#pass(node, mode);
      if (mayBeEmpty) this.#add({ op: 'advanced', register });
      if (isEndless) this.#add({ op: 'jump', to: start });
    }
    // Without references the order of the tries cannot change the answer, and leaving first needs no long stack.
    const exit = node.greedy && this.program.hasReferences ? 'second' : 'first';
    for (const choice of choices) choice[exit] = this.#here;
  }
}

export const compile = (source: string, flags: string): Program => new Compiler(source, flags).program;
