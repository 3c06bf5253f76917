/** This thread's instance of the WebAssembly kernels, and scratch space in its memory. */
import { readFileSync } from 'node:fs';
import { runError } from '../errors.ts';
import { packagePath } from '../installation.ts';

const PAGE_BYTES = 1 << 16;
/** Kernels may read, but not write, this far past the end of what they are given. */
const SLACK_BYTES = 64;

const LARGE_BYTES = 1 << 14;

let compiled: WebAssembly.Module | undefined;
let instance: WebAssembly.Exports | undefined;
let memory: WebAssembly.Memory;
let heapView: Uint8Array;
let top = 0;

/** Compiled once and handed to the workers, which then share its optimised code. */
export function kernelModule(): WebAssembly.Module {
  compiled ??= new WebAssembly.Module(readFileSync(packagePath('dist', 'kernels.wasm')));
  return compiled;
}

export function adoptKernelModule(module: WebAssembly.Module): void {
  compiled = module;
}

/** The exported functions. A wrapper takes their signatures from the source: `kernels<typeof Kernel>()`. */
export function kernels<Exports>(): Exports {
  if (!instance) {
    instance = new WebAssembly.Instance(kernelModule()).exports;
    memory = instance.memory as WebAssembly.Memory;
    heapView = new Uint8Array(memory.buffer);
    // The kernels never allocate, so all that lies beyond their static data is ours.
    top = heapView.length + SLACK_BYTES;
  }
  return instance as Exports;
}

/** All of the kernels' memory. This and any view of it die at the next allocation. */
export function heap(): Uint8Array {
  return heapView;
}

type Numbers = Uint8Array | Uint16Array | Int32Array | Uint32Array | Float32Array | Float64Array;

interface NumbersType<T> {
  new (buffer: ArrayBuffer, byteOffset: number, length: number): T;
}

export interface Scratch {
  /** The address of `bytes` bytes with arbitrary content, aligned to 64. */
  reserve(bytes: number): number;
  zeroed(bytes: number): number;
  copyIn(numbers: Numbers): number;
}

const scratch: Scratch = {
  reserve(bytes) {
    const address = Math.ceil(top / 64) * 64;
    top = address + bytes;
    const lacking = top + SLACK_BYTES - heapView.length;
    if (lacking > 0) {
      try {
        memory.grow(Math.ceil(lacking / PAGE_BYTES));
      } catch {
        throw runError(
          'This step needs more memory than one thread can have (4 GB, and less under ulimit -v). Use fewer samples or --threads.',
        );
      }
      heapView = new Uint8Array(memory.buffer);
    }
    return address;
  },
  zeroed(bytes) {
    const address = scratch.reserve(bytes);
    heapView.fill(0, address, address + bytes);
    return address;
  },
  copyIn(numbers) {
    const address = scratch.reserve(numbers.byteLength);
    heapView.set(new Uint8Array(numbers.buffer, numbers.byteOffset, numbers.byteLength), address);
    return address;
  },
};

/** Runs synchronous `work`, then frees all that it reserved. Calls may nest. */
export function withScratch<T>(work: (scratch: Scratch) => T): T {
  kernels();
  const mark = top;
  try {
    return work(scratch);
  } finally {
    top = mark;
  }
}

/** Dies at the next allocation. */
export function view<T extends Numbers>(type: NumbersType<T>, address: number, length: number): T {
  return new type(heapView.buffer as ArrayBuffer, address, length);
}

export function copyOut<T extends Numbers>(type: NumbersType<T>, address: number, length: number): T {
  const numbers = view(type, address, length);
  if (numbers.byteLength < LARGE_BYTES) return numbers.slice() as T;
  // `slice` would first fill its result with zeros.
  const copy = Buffer.allocUnsafeSlow(numbers.byteLength);
  copy.set(heapView.subarray(address, address + numbers.byteLength));
  return new type(copy.buffer as ArrayBuffer, 0, length);
}
