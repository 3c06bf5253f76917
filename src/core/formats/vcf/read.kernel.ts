import { rowBytesFor } from '../../genotypes/packing.ts';
import { heap, kernels, view, withScratch } from '../../wasm/machine.ts';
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
  /** Places in FORMAT; -1 for no DP. */
  gtField: number;
  dpField: number;
  minDepth: number;
  countAlleles: boolean;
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

/** Decodes the tab-separated sample cells of one line. */
export function decodeVcfCalls(cells: Uint8Array, request: CallRequest): DecodedCalls {
  return withScratch((scratch) => {
    const rowBytes = rowBytesFor(request.sampleCount);
    const countBytes = request.countAlleles ? request.alleleCount * 4 : 0;
    const address = scratch.zeroed(layout.REQUEST_BYTES + 2 * rowBytes + countBytes);
    const calls = address + layout.REQUEST_BYTES;
    const phase = calls + rowBytes;
    const counts = request.countAlleles ? phase + rowBytes : 0;
    const start = scratch.reserve(cells.length + 64);
    heap().set(cells, start);

    const words = view(Int32Array, address, layout.REQUEST_BYTES >> 2);
    words[layout.SAMPLE_COUNT >> 2] = request.sampleCount;
    words[layout.ALLELE_COUNT >> 2] = request.alleleCount;
    words[layout.FIRST_KEPT >> 2] = request.firstKept;
    words[layout.SECOND_KEPT >> 2] = request.secondKept;
    words[layout.GT_FIELD >> 2] = request.gtField;
    words[layout.DP_FIELD >> 2] = request.dpField;
    words[layout.MIN_DEPTH >> 2] = request.minDepth;
    const outcome = kernels<typeof Kernel>().decodeVcfCalls(start, start + cells.length, address, calls, phase, counts);
    return {
      problem: PROBLEMS[outcome],
      sample: words[layout.STOPPED_SAMPLE >> 2],
      calls: heap().subarray(calls, phase),
      phase: words[layout.PHASED >> 2] ? heap().subarray(phase, phase + rowBytes) : undefined,
      alleleCounts: counts ? view(Int32Array, counts, request.alleleCount) : undefined,
      halfCall: words[layout.HALF_CALLS >> 2],
      otherAllele: words[layout.OTHER_ALLELE >> 2],
      zeroDepth: words[layout.ZERO_DEPTH >> 2],
      lowDepth: words[layout.LOW_DEPTH >> 2],
      noDepth: words[layout.NO_DEPTH >> 2],
    };
  });
}
