import { NumericalError } from '../base/errors.ts';
import { fusedBinary, plainBinary } from './generated/binaries.ts';
import { copyOfFloats } from './pool.ts';
import type { Address, Kernels } from './signatures.ts';

// Node's type package leaves WebAssembly out, and this layer does not assume the DOM's.
declare const WebAssembly: {
  validate(bytes: Uint8Array): boolean;
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: Kernels };
};

const PAGE_BYTES = 65536;
/** The kernels index with signed 32-bit integers. */
const MAX_BYTES = 2 ** 31;

function decode(base64: string): Uint8Array {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

const fusedBytes = decode(fusedBinary);

/** Whether this engine has relaxed SIMD. Node 20 has not, and gets the plain build. */
export const usesFusedMultiplyAdd = WebAssembly.validate(fusedBytes);

export const kernels = new WebAssembly.Instance(
  new WebAssembly.Module(usesFusedMultiplyAdd ? fusedBytes : decode(plainBinary)),
).exports;

let heap = new Float64Array(kernels.memory.buffer);
let top = kernels.heapStart();

function allocate(count: number): Address {
  const address = top;
  const end = address + 16 * Math.ceil(count / 2);
  if (end >= MAX_BYTES) throw new NumericalError('The problem needs more than 2 GB of work space.');
  if (end > heap.byteLength) {
    kernels.memory.grow(Math.ceil((end - heap.byteLength) / PAGE_BYTES));
    heap = new Float64Array(kernels.memory.buffer);
  }
  top = end;
  return address;
}

const scratch = {
  /** Copies an array into the kernels' memory. */
  put(values: ArrayLike<number>): Address {
    const address = allocate(values.length);
    heap.set(values, address / 8);
    return address;
  },
  putIntegers(values: Int32Array): Address {
    const address = allocate(Math.ceil(values.length / 2));
    new Int32Array(heap.buffer, address, values.length).set(values);
    return address;
  },
  /** An array in place. It holds only until more space is asked for. */
  view: (address: Address, count: number): Float64Array =>
    heap.subarray(address / 8, address / 8 + count),
  zeros(count: number): Address {
    const address = allocate(count);
    heap.fill(0, address / 8, address / 8 + count);
    return address;
  },
  /** Space whose contents the kernel does not read before writing them. */
  reserve: allocate,
  /** Copies an array out of the kernels' memory. */
  take: (address: Address, count: number): Float64Array =>
    copyOfFloats(heap.subarray(address / 8, address / 8 + count)),
};

export type Scratch = typeof scratch;

/** Lends work space in the kernels' memory, all of which is released on return. */
export function withScratch<T>(compute: (space: Scratch) => T): T {
  const mark = top;
  try {
    return compute(scratch);
  } finally {
    top = mark;
  }
}
