import { rowBytesFor } from '../../genotypes/packing.ts';
import { heap, kernels, type Scratch, view, withScratch } from '../../wasm/machine.ts';
import type * as Kernel from './read.kernel.as.ts';
import * as layout from './read.layout.as.ts';

export type CallProblem = 'too-few' | 'too-many' | 'bad-call' | 'polyploid' | 'unknown-allele';

const PROBLEMS: Record<number, CallProblem | undefined> = {
  [layout.TOO_FEW]: 'too-few',
  [layout.TOO_MANY]: 'too-many',
  [layout.BAD_CALL]: 'bad-call',
  [layout.POLYPLOID]: 'polyploid',
  [layout.UNKNOWN_ALLELE]: 'unknown-allele',
};

export interface CallRequest {
  sampleCount: number;
  alleleCount: number;
  /** The indexes of the alleles that become allele 1 and allele 2. */
  firstKept: number;
  secondKept: number;
  minDepth: number;
  countAlleles: boolean;
  /** For each sample 0, CALLS_ONLY or CALLS_AND_PHASE. A sample with 0 gets any code, and is never at fault. */
  uses?: Uint8Array;
}

/** The arrays are views of kernel memory: copy them before the next kernel call. */
export interface DecodedCalls {
  problem?: CallProblem;
  /** Where the problem is. */
  sample: number;
  calls: Uint8Array;
  phase?: Uint8Array;
  alleleCounts?: Int32Array;
  halfCall: number;
  otherAllele: number;
  zeroDepth: number;
  lowDepth: number;
  noDepth: number;
}

// Views are kept from row to row, since making one costs as much as decoding dozens of calls.
let all: { heap?: Uint8Array; words: Int32Array } = { words: new Int32Array(0) };
let rows: { heap?: Uint8Array; calls: Uint8Array; phase: Uint8Array } = {
  calls: new Uint8Array(0),
  phase: new Uint8Array(0),
};

/** Where a kernel finds its request and puts its results. `alleleCounts` is 0 unless they are asked for. */
export interface CallAddresses {
  request: number;
  calls: number;
  phase: number;
  alleleCounts: number;
}

export function placeRequest(scratch: Scratch, request: CallRequest): CallAddresses {
  const rowBytes = rowBytesFor(request.sampleCount);
  const countBytes = request.countAlleles ? request.alleleCount * 4 : 0;
  const address = scratch.zeroed(layout.REQUEST_BYTES + 2 * rowBytes + countBytes);
  const uses = request.uses ? scratch.copyIn(request.uses) : 0;
  const words = heapWords();
  words[(address + layout.SAMPLE_COUNT) >>> 2] = request.sampleCount;
  words[(address + layout.ALLELE_COUNT) >>> 2] = request.alleleCount;
  words[(address + layout.FIRST_KEPT) >>> 2] = request.firstKept;
  words[(address + layout.SECOND_KEPT) >>> 2] = request.secondKept;
  words[(address + layout.MIN_DEPTH) >>> 2] = request.minDepth;
  words[(address + layout.USES) >>> 2] = uses;
  const calls = address + layout.REQUEST_BYTES;
  return { request: address, calls, phase: calls + rowBytes, alleleCounts: countBytes && calls + 2 * rowBytes };
}

export function decodedAt({ request, calls, phase, alleleCounts }: CallAddresses, outcome: number): DecodedCalls {
  const words = heapWords();
  const first = request >>> 2;
  if (rows.heap !== heap() || rows.calls.byteOffset !== calls || rows.calls.length !== phase - calls) {
    rows = { heap: heap(), calls: heap().subarray(calls, phase), phase: heap().subarray(phase, 2 * phase - calls) };
  }
  return {
    problem: outcome === layout.DONE ? undefined : PROBLEMS[outcome],
    sample: words[first + (layout.STOPPED_SAMPLE >> 2)],
    calls: rows.calls,
    phase: words[first + (layout.PHASED >> 2)] ? rows.phase : undefined,
    alleleCounts: alleleCounts ? view(Int32Array, alleleCounts, words[first + (layout.ALLELE_COUNT >> 2)]) : undefined,
    halfCall: words[first + (layout.HALF_CALLS >> 2)],
    otherAllele: words[first + (layout.OTHER_ALLELE >> 2)],
    zeroDepth: words[first + (layout.ZERO_DEPTH >> 2)],
    lowDepth: words[first + (layout.LOW_DEPTH >> 2)],
    noDepth: words[first + (layout.NO_DEPTH >> 2)],
  };
}

function heapWords(): Int32Array {
  if (all.heap !== heap()) all = { heap: heap(), words: view(Int32Array, 0, heap().length / 4) };
  return all.words;
}

/** Places in FORMAT; -1 where there is none. */
export interface FormatFields {
  gtField: number;
  dpField: number;
}

/** Decodes the tab-separated sample cells of one line. */
export function decodeVcfCalls(cells: Uint8Array, request: CallRequest, fields: FormatFields): DecodedCalls {
  return withScratch((scratch) => {
    const at = placeRequest(scratch, request);
    const start = scratch.reserve(cells.length + 64);
    heap().set(cells, start);
    const { decodeVcfCalls } = kernels<typeof Kernel>();
    const [end, { gtField, dpField }] = [start + cells.length, fields];
    return decodedAt(at, decodeVcfCalls(start, end, gtField, dpField, at.request, at.calls, at.phase, at.alleleCounts));
  });
}
