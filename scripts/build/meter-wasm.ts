import { BinaryReader, type IOperatorInformation, type ISectionInformation } from 'wasmparser';

// Numbers from the WebAssembly binary format, and from wasmparser's enums, which exist only as types.
const SECTION = { global: 6, export: 7, code: 10 };
const STATE = { beginSection: 3, endSection: 4, beginBody: 28, operator: 30, endBody: 31 };
const OP = {
  unreachable: 0x00,
  loop: 0x03,
  if: 0x04,
  end: 0x0b,
  get: 0x23,
  set: 0x24,
  const: 0x41,
  lessThan: 0x48,
  subtract: 0x6b,
  shiftRight: 0x76,
};
const BULK_OPS = new Set([0xfc0a, 0xfc0b]);
const NO_RESULT = 0x40;
const MUTABLE_I32 = [0x7f, 0x01];
const GLOBAL_KIND = 0x03;
/** Copying or filling 2 ** this many bytes costs as much as one turn of a loop. */
const BYTES_PER_FUEL_LOG2 = 4;

type Bytes = number[];

function leb(value: number): Bytes {
  return value < 0x80 ? [value] : [(value & 0x7f) | 0x80, ...leb(value >>> 7)];
}

const sized = (bytes: Bytes) => leb(bytes.length).concat(bytes);

/** Splits a vector into its count and its entries. */
function readVector(bytes: Bytes): { count: number; entries: Bytes } {
  const length = bytes.findIndex((byte) => byte < 0x80) + 1;
  return {
    count: bytes.slice(0, length).reduceRight((count, byte) => count * 0x80 + (byte & 0x7f), 0),
    entries: bytes.slice(length),
  };
}

function appended(vector: Bytes, added: Bytes[]): Bytes {
  const { count, entries } = readVector(vector);
  return leb(count + added.length).concat(entries, ...added);
}

function instructionsFor(fuel: number, scratch: number) {
  const trapWhenEmpty = [
    OP.subtract,
    OP.set,
    fuel,
    OP.get,
    fuel,
    OP.const,
    0,
    OP.lessThan,
    OP.if,
    NO_RESULT,
    OP.unreachable,
    OP.end,
  ];
  return {
    inLoop: [OP.get, fuel, OP.const, 1, ...trapWhenEmpty],
    // The length is on top of the stack, and is put back.
    beforeBulk: [
      OP.set,
      scratch,
      OP.get,
      fuel,
      OP.get,
      scratch,
      OP.const,
      BYTES_PER_FUEL_LOG2,
      OP.shiftRight,
      ...trapWhenEmpty,
      OP.get,
      scratch,
    ],
  };
}

/**
 * Makes a module pay for its work: each turn of any loop, and each bulk copy, takes from the exported global `fuel`,
 * and it traps when that runs out. The first global, which is Emscripten's stack pointer, is exported as `stack`.
 */
export function meterWasm(wasm: Uint8Array): Uint8Array {
  const reader = new BinaryReader();
  reader.setData(wasm.slice().buffer, 0, wasm.length);
  const slice = (start: number, end: number) => Array.from(wasm.subarray(start, end));
  const sections: Bytes[] = [slice(0, 8)];
  const bodies: Bytes[] = [];
  let section = { id: 0, start: 0 };
  let fuel = 0;
  let body: Bytes = [];

  function finishSection(content: Bytes): Bytes {
    const exported = (name: string, index: number) => [...sized([...Buffer.from(name)]), GLOBAL_KIND, index];
    if (section.id === SECTION.global) {
      fuel = readVector(content).count;
      // Full to begin with, for the module's own start-up.
      return appended(content, [
        [...MUTABLE_I32, OP.const, ...leb(2 ** 31 - 1), OP.end],
        [...MUTABLE_I32, OP.const, 0, OP.end],
      ]);
    }
    if (section.id === SECTION.export) return appended(content, [exported('fuel', fuel), exported('stack', 0)]);
    return section.id === SECTION.code ? leb(bodies.length).concat(bodies.flat()) : content;
  }

  for (let from = 0; reader.read(); from = reader.position) {
    const state: number = reader.state;
    if (reader.error) throw reader.error;
    if (state === STATE.beginSection) {
      const { id } = reader.result as ISectionInformation;
      section = { id, start: from + 1 + slice(from + 1, from + 6).findIndex((byte) => byte < 0x80) + 1 };
    } else if (state === STATE.endSection) {
      sections.push([section.id].concat(sized(finishSection(slice(section.start, reader.position)))));
    } else if (state === STATE.beginBody) {
      // The declarations of its locals, after its size and, for the first body, the count of bodies.
      const header = slice(from, reader.position);
      body = readVector(bodies.length === 0 ? readVector(header).entries : header).entries;
    } else if (state === STATE.operator) {
      const code: number = (reader.result as IOperatorInformation).code;
      if (BULK_OPS.has(code)) body.push(...instructionsFor(fuel, fuel + 1).beforeBulk);
      body.push(...slice(from, reader.position));
      if (code === OP.loop) body.push(...instructionsFor(fuel, fuel + 1).inLoop);
    } else if (state === STATE.endBody) {
      bodies.push(sized(body));
    }
  }
  return Uint8Array.from(sections.flat());
}
