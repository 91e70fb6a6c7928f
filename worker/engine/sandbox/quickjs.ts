import variant from '@jitl/quickjs-wasmfile-release-sync';
import wasmModule from 'metered-quickjs.wasm';
import { newQuickJSWASMModuleFromVariant, newVariant, type QuickJSContext } from 'quickjs-emscripten-core';
import { limits } from '../../workflow/limits.ts';

const PAGE_BYTES = 65_536;
const INITIAL_PAGES = 256;
/** The engine's own stack and tables, which come on top of what a script may use. */
const OWN_BYTES = 6 * 1024 * 1024;
/** Static data lies at the bottom of memory and well within this. Then come the stack and the heap. */
const STATIC_BYTES = 256 * 1024;
const STACK_BYTES = 200 * 1024;

/** What scripts/build/meter-wasm.ts adds to the module. */
interface Gauges {
  fuel: WebAssembly.Global;
  stack: WebAssembly.Global;
}

export interface QuickJsInstance {
  context: QuickJSContext;
  fuel: number;
  /** WebAssembly memory is never given back, except by dropping the machine. */
  readonly hasGrown: boolean;
  /** Gives a function that puts the whole engine back as it is now, whatever has happened to it since. */
  snapshot(): () => void;
}

export async function createMachine(): Promise<QuickJsInstance> {
  // The cap is on the memory itself, because QuickJS's own limit does not count every allocation.
  const memory = new WebAssembly.Memory({
    initial: INITIAL_PAGES,
    maximum: (limits.sandboxBytes + OWN_BYTES) / PAGE_BYTES,
  });
  const gauges = Promise.withResolvers<Gauges>();
  const engine = await newQuickJSWASMModuleFromVariant(
    newVariant(variant, {
      wasmMemory: memory,
      emscriptenModule: {
        instantiateWasm(imports, onSuccess) {
          const instance = new WebAssembly.Instance(wasmModule, imports);
          gauges.resolve(instance.exports as unknown as Gauges);
          onSuccess(instance);
          return instance.exports;
        },
      },
    }),
  );
  const { fuel, stack } = await gauges.promise;
  const context = engine.newContext();
  context.runtime.setMaxStackSize(STACK_BYTES);

  return {
    context,
    get fuel() {
      return Number(fuel.value);
    },
    set fuel(amount) {
      fuel.value = amount;
    },
    get hasGrown() {
      return memory.buffer.byteLength > INITIAL_PAGES * PAGE_BYTES;
    },
    snapshot() {
      const bytes = new Uint8Array(memory.buffer);
      const heapStart = Number(stack.value);
      const heapEnd = (new Int32Array(memory.buffer).findLastIndex((word) => word !== 0) + 4) * 4;
      const [statics, heap] = [bytes.slice(0, STATIC_BYTES), bytes.slice(heapStart, heapEnd)];
      return () => {
        const current = new Uint8Array(memory.buffer);
        current.set(statics);
        current.set(heap, heapStart);
        stack.value = heapStart;
      };
    },
  };
}
