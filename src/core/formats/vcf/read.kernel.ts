import { rowBytesFor } from '../../genotypes/packing.ts';
import { READ_BYTES } from '../../genotypes/reads.ts';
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

/** What a kernel counts, by the name in the tally. */
export const ODDITIES = {
  halfCall: layout.HALF_CALLS,
  otherAllele: layout.OTHER_ALLELE,
  zeroDepth: layout.ZERO_DEPTH,
  lowDepth: layout.LOW_DEPTH,
  noDepth: layout.NO_DEPTH,
  lowQuality: layout.LOW_QUALITY,
  noQuality: layout.NO_QUALITY,
};

export interface CallRequest {
  sampleCount: number;
  alleleCount: number;
  /** The indexes of the alleles that become allele 1 and allele 2. */
  firstKept: number;
  secondKept: number;
  minDepth?: number;
  minGq?: number;
  withReads?: boolean;
  countAlleles: boolean;
  /** For each sample 0, CALLS_ONLY or CALLS_AND_PHASE. A sample with 0 gets any code, and is never at fault. */
  uses?: Uint8Array;
}

/** The arrays are views of kernel memory: copy them before the next kernel call. */
export interface DecodedCalls extends Record<keyof typeof ODDITIES, number> {
  problem?: CallProblem;
  /** Where the problem is. */
  sample: number;
  calls: Uint8Array;
  phase?: Uint8Array;
  alleleCounts?: Int32Array;
  reads?: Uint8Array;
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
  const reads = request.withReads ? scratch.zeroed(request.sampleCount * READ_BYTES) : 0;
  const words = heapWords();
  words[(address + layout.SAMPLE_COUNT) >>> 2] = request.sampleCount;
  words[(address + layout.ALLELE_COUNT) >>> 2] = request.alleleCount;
  words[(address + layout.FIRST_KEPT) >>> 2] = request.firstKept;
  words[(address + layout.SECOND_KEPT) >>> 2] = request.secondKept;
  words[(address + layout.MIN_DEPTH) >>> 2] = request.minDepth ?? 0;
  words[(address + layout.MIN_QUALITY) >>> 2] = request.minGq ?? 0;
  words[(address + layout.READS) >>> 2] = reads;
  words[(address + layout.USES) >>> 2] = uses;
  const calls = address + layout.REQUEST_BYTES;
  return { request: address, calls, phase: calls + rowBytes, alleleCounts: countBytes && calls + 2 * rowBytes };
}

export function decodedAt({ request, calls, phase, alleleCounts }: CallAddresses, outcome: number): DecodedCalls {
  const words = heapWords();
  const first = request >>> 2;
  const reads = words[first + (layout.READS >> 2)] >>> 0;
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
    lowQuality: words[first + (layout.LOW_QUALITY >> 2)],
    noQuality: words[first + (layout.NO_QUALITY >> 2)],
    reads: reads ? heap().subarray(reads, reads + words[first + (layout.SAMPLE_COUNT >> 2)] * READ_BYTES) : undefined,
  };
}

function heapWords(): Int32Array {
  if (all.heap !== heap()) all = { heap: heap(), words: view(Int32Array, 0, heap().length / 4) };
  return all.words;
}

/** Tells a request where the row has the field with this place among DP, GQ and the two of reads. */
export function placeField(request: number, field: number, place: number, type = 0, count = 0): void {
  const [words, at] = [heapWords(), (request + layout.DEPTH_FIELD + field * layout.FIELD_BYTES) >>> 2];
  words[at] = place;
  words[at + 1] = type;
  words[at + 2] = count;
}

/** Places in FORMAT; -1 where there is none. */
export interface FormatFields {
  gtField: number;
  /** As `placeField` numbers them. */
  readFields: number[];
}

/** Decodes the tab-separated sample cells of one line. */
export function decodeVcfCalls(cells: Uint8Array, request: CallRequest, fields: FormatFields): DecodedCalls {
  return withScratch((scratch) => {
    const at = placeRequest(scratch, request);
    const start = scratch.reserve(cells.length + 64);
    heap().set(cells, start);
    const { decodeVcfCalls } = kernels<typeof Kernel>();
    for (let field = 0; field < 4; field++) placeField(at.request, field, fields.readFields[field]);
    const end = start + cells.length;
    return decodedAt(at, decodeVcfCalls(start, end, fields.gtField, at.request, at.calls, at.phase, at.alleleCounts));
  });
}
