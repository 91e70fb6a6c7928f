import type { QuickJSContext, QuickJSHandle, QuickJSWASMModule } from 'quickjs-emscripten-core';
import { messageOf } from '../../../plugins/_sdk/index.ts';
import { isObject } from '../../workflow/json.ts';
import { formatBytes, limits } from '../../workflow/limits.ts';
import { HELPERS } from '../../workflow/template/globals.ts';
import { StepFailure } from '../errors.ts';
import { DRIVER, PRELUDE } from './guest.ts';

/**
 * Work is counted in QuickJS's interrupt checks, one for every 10,000 calls or loop turns.
 * A deployed Worker's clock stands still while it computes, so time cannot be the measure.
 */
export const WORK_BUDGET = 3000;
const WORK_PER_HELPER_CALL = 0.1;
const STACK_BYTES = 200 * 1024;
const SCRIPT_NAME = 'code.js';
const USES_HOST = new RegExp(`\\b(console|${Object.keys(HELPERS).join('|')})\\b`);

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

type Helpers = Record<string, (...values: never[]) => unknown>;

const OUT_OF_MEMORY = `It needs more than the limit of ${formatBytes(limits.sandboxBytes)} of memory`;
const OUT_OF_WORK = 'It used up its budget of work, which is worth about 2 seconds. Look for a loop that never ends';
const TOO_DEEP = 'It calls itself too deeply';

function toScriptError(thrown: unknown): ScriptError {
  // With no memory left for an error object, QuickJS throws null.
  if (thrown === null || thrown === '') return new ScriptError(OUT_OF_MEMORY);
  if (!isObject(thrown) || typeof thrown.message !== 'string')
    return new ScriptError(`It threw ${JSON.stringify(thrown)}`);
  if (thrown.name === 'InternalError' && /out of memory|string too long/.test(thrown.message))
    return new ScriptError(OUT_OF_MEMORY);
  const line = new RegExp(`${SCRIPT_NAME}:(\\d+)`).exec(String(thrown.stack))?.[1];
  const message = thrown.message === 'stack overflow' ? TOO_DEEP : `${thrown.name ?? 'Error'}: ${thrown.message}`;
  return new ScriptError(message, line === undefined ? undefined : Number(line));
}

/** One script in a runtime of its own, so that nothing is left for the next. */
class Session {
  work = 0;
  readonly #context: QuickJSContext;
  readonly #handles: QuickJSHandle[] = [];

  constructor(engine: QuickJSWASMModule) {
    this.#context = engine.newContext();
    this.#context.runtime.setMaxStackSize(STACK_BYTES);
    this.#context.runtime.setInterruptHandler(() => ++this.work > WORK_BUDGET);
  }

  run({ source, argument, log }: Script, helpers: Helpers): unknown {
    const context = this.#context;
    if (USES_HOST.test(source)) this.#lend({ ...helpers, log: (line: string) => log?.(line) });
    const driver = this.#take(context.evalCode(DRIVER, 'driver.js', { type: 'global' }));
    const script = this.#take(context.evalCode(source, SCRIPT_NAME, { type: 'global' }));
    const json = this.#keep(context.newString(JSON.stringify({ value: argument })));
    if (context.typeof(json) !== 'string') throw new ScriptError(OUT_OF_MEMORY);
    const result = this.#settle(this.#take(context.callFunction(driver, context.undefined, script, json)));
    const packed = context.getString(result);
    if (packed === '') throw new ScriptError(OUT_OF_MEMORY);
    return JSON.parse(packed).value;
  }

  dispose(): void {
    for (const handle of this.#handles) if (handle.alive) handle.dispose();
    this.#context.dispose();
  }

  #keep(handle: QuickJSHandle): QuickJSHandle {
    this.#handles.push(handle);
    return handle;
  }

  #take(result: { value: QuickJSHandle; error?: undefined } | { error: QuickJSHandle }): QuickJSHandle {
    if (this.work > WORK_BUDGET) throw new ScriptError(OUT_OF_WORK);
    if (result.error) throw toScriptError(this.#context.dump(this.#keep(result.error)));
    return this.#keep(result.value);
  }

  #settle(result: QuickJSHandle): QuickJSHandle {
    const context = this.#context;
    if (context.typeof(result) === 'string') return result;
    while (context.runtime.hasPendingJob() && this.work <= WORK_BUDGET) {
      context.runtime.executePendingJobs(100).error?.dispose();
      this.work += WORK_PER_HELPER_CALL;
    }
    const state = context.getPromiseState(result);
    if (state.type !== 'pending') return this.#take(state);
    throw new ScriptError(this.work > WORK_BUDGET ? OUT_OF_WORK : 'It waits for a promise that nothing will settle');
  }

  #lend(functions: Helpers): void {
    const context = this.#context;
    const answer = (name: string, json: string) => {
      this.work += WORK_PER_HELPER_CALL + json.length / 200_000;
      if (this.work > WORK_BUDGET) return { error: OUT_OF_WORK };
      try {
        return {
          value: Object.hasOwn(functions, name) ? functions[name]?.(...(JSON.parse(json) as never[])) : undefined,
        };
      } catch (error) {
        return { error: messageOf(error) };
      }
    };
    const host = context.newFunction('host', (name, json) =>
      context.newString(JSON.stringify(answer(context.getString(name), context.getString(json)))),
    );
    const prelude = this.#take(context.evalCode(PRELUDE, 'prelude.js', { type: 'global' }));
    const names = this.#keep(context.newString(Object.keys(HELPERS).join(' ')));
    this.#take(context.callFunction(prelude, context.undefined, this.#keep(host), names));
  }
}

let engine: QuickJSWASMModule | undefined;

/** Runs a script to its end. Scripts never overlap, so one instance of the engine serves the whole isolate. */
export async function runScript(script: Script): Promise<unknown> {
  const { helpers } = USES_HOST.test(script.source) ? await import('./helpers.ts') : { helpers: {} };
  const current = engine ?? (await (await import('./quickjs.ts')).instantiate());
  // Out of use until it proves sound: after a script is stopped, its heap cannot be trusted or given back.
  engine = undefined;
  const session = new Session(current);
  try {
    const value = session.run(script, helpers);
    session.dispose();
    engine = current;
    return value;
  } catch (error) {
    if (error instanceof ScriptError) throw error;
    throw new ScriptError(error instanceof RangeError && /stack/.test(error.message) ? TOO_DEEP : OUT_OF_MEMORY);
  } finally {
    script.spend(session.work);
  }
}
