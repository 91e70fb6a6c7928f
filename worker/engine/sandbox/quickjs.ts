import variant from '@jitl/quickjs-wasmfile-release-sync';
import { newQuickJSWASMModuleFromVariant, newVariant, type QuickJSWASMModule } from 'quickjs-emscripten-core';
import wasmModule from '../../../node_modules/@jitl/quickjs-wasmfile-release-sync/dist/emscripten-module.wasm';
import { limits } from '../../workflow/limits.ts';

const PAGE_BYTES = 65_536;
/** The engine's own stack and tables, which come on top of what a script may use. */
const OWN_BYTES = 6 * 1024 * 1024;

/** The cap is on the WebAssembly memory itself, because QuickJS's own limit does not count every allocation. */
export function instantiate(): Promise<QuickJSWASMModule> {
  const wasmMemory = new WebAssembly.Memory({ initial: 256, maximum: (limits.sandboxBytes + OWN_BYTES) / PAGE_BYTES });
  return newQuickJSWASMModuleFromVariant(newVariant(variant, { wasmModule, wasmMemory }));
}
