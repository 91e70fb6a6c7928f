import { compile, type Program } from './program.ts';
import { type Budget, Search } from './search.ts';

/** A pattern is not valid, or has used up its budget. */
export class PatternError extends Error {}

const STEPS = 20_000_000;
/** Enough to read a text once, so that its length alone does not use up the budget. */
const STEPS_PER_CHARACTER = 8;
const CACHED_PROGRAMS = 20;
const programs = new Map<string, Program>();

const shown = (source: string) => `/${source.length > 100 ? `${source.slice(0, 100)}…` : source}/`;

function programOf(source: string, flags: string): Program {
  const key = `${flags}/${source}`;
  const program = programs.get(key) ?? compile(source, flags);
  if (!programs.has(key) && programs.size >= CACHED_PROGRAMS) programs.clear();
  programs.set(key, program);
  return program;
}

/** Tests users' regular expressions. All the tests of one matcher share one budget of work. */
export class PatternMatcher {
  readonly #budget: Budget = { steps: STEPS };
  #granted = STEPS;

  get stepsUsed(): number {
    return this.#granted - this.#budget.steps;
  }

  test(source: string, text: string, flags = ''): boolean {
    this.#granted += STEPS_PER_CHARACTER * text.length;
    this.#budget.steps += STEPS_PER_CHARACTER * text.length;
    try {
      return new Search(programOf(source, flags), text, this.#budget).finds();
    } catch (error) {
      if (error instanceof SyntaxError)
        throw new PatternError(`${shown(source)} is not a regular expression: ${error.message.split(': ').at(-1)}`);
      if (!(error instanceof RangeError)) throw error;
      throw new PatternError(
        `The pattern ${shown(source)} was stopped on a text of ${text.length} characters, as ${error.message}. Simplify it, above all any repeat inside a repeat`,
      );
    }
  }

  /**
   * Calls a library that builds its own `RegExp` from users' patterns, such as a JSON Schema validator, and that has no
   * other way to be given an engine. `work` must be synchronous, so that nothing else meets the stand-in.
   */
  during<Result>(work: () => Result): Result {
    const Native = RegExp;
    let matcher: PatternMatcher | undefined = this;
    class Budgeted extends Native {
      override test(text: string): boolean {
        return matcher && /^[imsu]*$/.test(this.flags) ? matcher.test(this.source, text, this.flags) : super.test(text);
      }
    }
    // Expressions that were made before are still instances.
    Object.defineProperty(Budgeted, Symbol.hasInstance, { value: (value: unknown) => value instanceof Native });
    Reflect.set(globalThis, 'RegExp', Budgeted);
    try {
      return work();
    } finally {
      Reflect.set(globalThis, 'RegExp', Native);
      matcher = undefined;
    }
  }
}
