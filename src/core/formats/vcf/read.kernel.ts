import { rowBytesFor } from '../../genotypes/packing.ts';
import { heap, kernels, view, withScratch } from '../../wasm/machine.ts';
import type * as Kernel from './read.kernel.as.ts';

const PROBLEMS = [undefined, 'too-few', 'too-many', 'bad-call', 'polyploid', 'unknown-allele'] as const;
export type CallProblem = NonNullable<(typeof PROBLEMS)[number]>;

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
  haploid: number;
  halfCall: number;
  otherAllele: number;
  zeroDepth: number;
  lowDepth: number;
  noDepth: number;
}

const REQUEST_WORDS = 16;

/** Decodes the tab-separated sample cells of one line. */
export function decodeVcfCalls(cells: Uint8Array, request: CallRequest): DecodedCalls {
  return withScratch((scratch) => {
    const rowBytes = rowBytesFor(request.sampleCount);
    const countBytes = request.countAlleles ? request.alleleCount * 4 : 0;
    const address = scratch.zeroed(REQUEST_WORDS * 4 + 2 * rowBytes + countBytes);
    const calls = address + REQUEST_WORDS * 4;
    const phase = calls + rowBytes;
    const counts = request.countAlleles ? phase + rowBytes : 0;
    const start = scratch.reserve(cells.length + 64);
    heap().set(cells, start);

    const words = view(Int32Array, address, REQUEST_WORDS);
    words[0] = request.sampleCount;
    words[1] = request.alleleCount;
    words[2] = request.firstKept;
    words[3] = request.secondKept;
    words[4] = request.gtField;
    words[5] = request.dpField;
    words[6] = request.minDepth;
    const outcome = kernels<typeof Kernel>().decodeVcfCalls(start, start + cells.length, address, calls, phase, counts);
    return {
      problem: PROBLEMS[outcome],
      sample: words[7],
      calls: heap().subarray(calls, phase),
      phase: words[8] ? heap().subarray(phase, phase + rowBytes) : undefined,
      alleleCounts: counts ? view(Int32Array, counts, request.alleleCount) : undefined,
      haploid: words[9],
      halfCall: words[10],
      otherAllele: words[11],
      zeroDepth: words[12],
      lowDepth: words[13],
      noDepth: words[14],
    };
  });
}
