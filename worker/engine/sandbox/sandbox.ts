import type { QuickJSHandle } from 'quickjs-emscripten-core';
import { messageOf } from '../../../plugins/_sdk/index.ts';
import { isObject } from '../../workflow/json.ts';
import { formatBytes, limits } from '../../workflow/limits.ts';
import { HELPERS } from '../../workflow/template/globals.ts';
import { StepFailure } from '../planner/step-failure.ts';
import { GUEST, NOTHING } from './guest.ts';
import { LARGE_VALUE, Pieces } from './large-values.ts';
import { collate, toLocale } from './locale.ts';
import type { QuickJsInstance } from './quickjs.ts';
import { webFunctions } from './web-globals.ts';

/**
 * Work is counted in turns of the engine's own loops, so one call that sorts or searches a long list pays for it.
 * A deployed Worker's clock stands still while it computes, so time cannot be the measure.
 */
export const WORK_BUDGET = 360_000_000;
const WORK_PER_HELPER_CALL = 1000;
/** Time zones and locales cost the host much more than the other helpers do. */
const WORK_PER_LOCAL_FORMAT = 12_000;
const LOCAL_FORMATS = /^(now|formatDate|parseDate|addTime|startOf|formatNumber|toLocale)$/;
const WORK_PER_RANDOM = 200;
const SCRIPT_NAME = 'code.js';
const USES_HELPERS = new RegExp(`\\b(${Object.keys(HELPERS).join('|')})\\b`);

export interface Script {
  /** A function of one argument. */
  source: string;
  argument: unknown;
  log?(line: string): void;
  /** Told how much of the work budget was used. */
  spend(work: number): void;
}

export class ScriptError extends StepFailure {
  readonly line?: number;

  constructor(message: string, line?: number) {
    super(message);
    this.line = line;
  }
}

type Functions = Record<string, ((...values: never[]) => unknown) | undefined>;

const OUT_OF_MEMORY = `It needs more than the limit of ${formatBytes(limits.sandboxBytes)} of memory`;
const OUT_OF_WORK = 'It used up its budget of work, which is worth about 2 seconds. Look for a loop that never ends';
const TOO_DEEP = 'It calls itself too deeply';

function toScriptError(thrown: unknown, { hasGrown }: QuickJsInstance): ScriptError {
  // With no memory left for an error object, QuickJS throws null.
  if (hasGrown && (thrown === null || thrown === '')) return new ScriptError(OUT_OF_MEMORY);
  if (!isObject(thrown) || typeof thrown.message !== 'string')
    return new ScriptError(`It threw ${JSON.stringify(thrown)}`);
  if (thrown.name === 'InternalError' && /out of memory|string too long/.test(thrown.message))
    return new ScriptError(OUT_OF_MEMORY);
  const line = new RegExp(`${SCRIPT_NAME}:(\\d+)`).exec(String(thrown.stack))?.[1];
  const message = thrown.message === 'stack overflow' ? TOO_DEEP : `${thrown.name ?? 'Error'}: ${thrown.message}`;
  return new ScriptError(message, line === undefined ? undefined : Number(line));
}

/**
 * Every script starts from the same copy of the engine's memory, so none can leave anything for the next.
 * That is also why no handle is freed here.
 */
class Sandbox {
  readonly machine: QuickJsInstance;
  readonly #driver: QuickJSHandle;
  readonly #reset: () => void;
  #hostFunctions: Functions = {};
  #pieces?: Pieces;

  constructor(machine: QuickJsInstance) {
    this.machine = machine;
    const { context } = machine;
    const host = context.newFunction('host', (nameHandle, jsonHandle) => {
      const [name, json] = [context.getString(nameHandle), context.getString(jsonHandle)];
      const answer = context.newString(JSON.stringify(this.#callHostFunction(name, json)));
      machine.fuel -= (LOCAL_FORMATS.test(name) ? WORK_PER_LOCAL_FORMAT : WORK_PER_HELPER_CALL) + json.length;
      return answer;
    });
    const random = context.newFunction('random', () => {
      machine.fuel -= WORK_PER_RANDOM;
      return context.newNumber(Math.random());
    });
    const take = context.newFunction('take', (id) =>
      context.newString(this.#pieces?.take(context.getNumber(id)) ?? ''),
    );
    const give = context.newFunction('give', (id, json) =>
      this.#pieces?.give(context.getNumber(id), context.getString(json)),
    );
    const guest = this.#take(context.evalCode(GUEST, 'guest.js', { type: 'global' }));
    this.#driver = this.#take(context.callFunction(guest, context.undefined, host, random, take, give));
    this.#reset = machine.snapshot();
  }

  run({ source, argument, log, spend }: Script, helpers: Functions): unknown {
    const { machine } = this;
    const { context } = machine;
    this.#reset();
    this.#hostFunctions = { ...helpers, ...webFunctions, log, toLocale, collate };
    machine.fuel = WORK_BUDGET;
    try {
      const script = this.#take(context.evalCode(source, SCRIPT_NAME, { type: 'global' }));
      const whole = JSON.stringify({ value: argument });
      const pieces = whole.length > LARGE_VALUE ? new Pieces(argument) : undefined;
      this.#pieces = pieces;
      const given = (pieces ? ['', pieces.key] : [whole]).map((text) => context.newString(text));
      const result = this.#settle(this.#take(context.callFunction(this.#driver, context.undefined, script, ...given)));
      const json = context.getString(result);
      if (json === NOTHING) return undefined;
      return pieces ? pieces.join(json) : JSON.parse(json);
    } catch (error) {
      if (machine.fuel < 0) throw new ScriptError(OUT_OF_WORK);
      if (error instanceof ScriptError) throw error;
      throw new ScriptError(error instanceof RangeError && /stack/.test(error.message) ? TOO_DEEP : OUT_OF_MEMORY);
    } finally {
      this.#hostFunctions = {};
      this.#pieces = undefined;
      spend(WORK_BUDGET - machine.fuel);
    }
  }

  #take(result: { value: QuickJSHandle; error?: undefined } | { error: QuickJSHandle }): QuickJSHandle {
    if (result.error) throw toScriptError(this.machine.context.dump(result.error), this.machine);
    return result.value;
  }

  #settle(result: QuickJSHandle): QuickJSHandle {
    const { context } = this.machine;
    if (context.typeof(result) === 'string') return result;
    context.runtime.executePendingJobs();
    const state = context.getPromiseState(result);
    if (state.type === 'pending') throw new ScriptError('It waits for a promise that nothing will settle');
    return this.#take(state);
  }

  #callHostFunction(name: string, json: string): { value?: unknown; error?: string } {
    try {
      return {
        value: Object.hasOwn(this.#hostFunctions, name)
          ? this.#hostFunctions[name]?.(...(JSON.parse(json) as never[]))
          : undefined,
      };
    } catch (error) {
      return { error: messageOf(error) };
    }
  }
}

// Not a promise: one that another run's object made would never settle if that object were reset.
let shared: Sandbox | undefined;

/** Runs a script to its end. Scripts never overlap, so one sandbox serves the whole isolate. */
export async function runScript(script: Script): Promise<unknown> {
  const { helpers } = USES_HELPERS.test(script.source) ? await import('./helpers.ts') : { helpers: {} };
  if (!shared) {
    const { createMachine } = await import('./quickjs.ts');
    const machine = await createMachine();
    shared ??= new Sandbox(machine);
  }
  const sandbox = shared;
  try {
    return sandbox.run(script, helpers);
  } finally {
    if (sandbox.machine.hasGrown) shared = undefined;
  }
}
