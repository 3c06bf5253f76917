import type { Block } from '../../genotypes/block.ts';
import { rowBytesFor } from '../../genotypes/packing.ts';
import { type ChromosomeRun, extendRuns, SnpColumns } from '../../genotypes/snp-columns.ts';
import { MAX_NAME_LENGTH } from '../../limits.ts';
import { Texts } from '../../text/texts.ts';
import { copyOut, heap, kernels, view, withScratch } from '../../wasm/machine.ts';
import type { Decoded } from '../reader.ts';
import { count, type Tally } from '../tally.ts';
import { FIXED_COLUMNS } from './open.ts';
import type * as Kernel from './plain-rows.kernel.as.ts';
import * as job from './plain-rows.layout.as.ts';
import { type CallRequest, placeRequest } from './read.kernel.ts';
import { HALF_CALLS, LOW_DEPTH, NO_DEPTH, ZERO_DEPTH } from './read.layout.as.ts';

export interface PlainOptions extends Pick<CallRequest, 'sampleCount' | 'minDepth' | 'uses'> {
  passOnly: boolean;
  /** Whether the samples with several phase sets are known, so that a row with PS is like any other. */
  takesPhaseSets: boolean;
  withDetails: boolean;
}

/** Lines that the kernel leaves to the general reader. */
export interface Gap {
  start: number;
  end: number;
  linesBefore: number;
  rowsBefore: number;
}

/** Reads the plain rows of whole lines, and says where the other lines are. `lines` counts both. */
export function readPlainRows(text: Buffer, options: PlainOptions): Decoded & { gaps: Gap[] } {
  const { sampleCount, minDepth, uses, withDetails } = options;
  const rowBytes = rowBytesFor(sampleCount);
  // An empty cell is a missing call, so a sample may take no more than its tab.
  const mostRows = Math.floor(text.length / (2 * FIXED_COLUMNS + sampleCount)) + 2;
  return withScratch((scratch) => {
    const alleles = { alleleCount: 2, firstKept: 0, secondKept: 1, countAlleles: false };
    const { request } = placeRequest(scratch, { sampleCount, minDepth, uses, ...alleles });
    const [work, source] = [scratch.zeroed(job.JOB_BYTES), scratch.reserve(text.length + 128)];
    const settings = [
      [job.ROW_BYTES, rowBytes],
      [job.LONGEST_NAME, MAX_NAME_LENGTH],
      [job.PASS_ONLY, Number(options.passOnly)],
      [job.TAKES_PHASE_SETS, Number(options.takesPhaseSets)],
      [job.POSITIONS, scratch.reserve(mostRows * 8)],
      [job.ALLELES1, scratch.reserve(mostRows)],
      [job.ALLELES2, scratch.reserve(mostRows)],
      [job.IDS, scratch.reserve(Math.min(text.length, mostRows * (MAX_NAME_LENGTH + 1)) + 16)],
      [job.ID_STARTS, scratch.zeroed(mostRows * 4)],
      [job.RECORDS, withDetails ? scratch.reserve(text.length + 16) : 0],
      [job.RECORD_STARTS, withDetails ? scratch.zeroed(mostRows * 4) : 0],
      [job.CALLS, scratch.reserve(mostRows * rowBytes)],
      [job.PHASE, scratch.reserve(mostRows * rowBytes)],
      [job.RUNS, scratch.reserve(mostRows * job.RUN_WORDS * 4)],
      [job.GAPS, scratch.reserve(mostRows * job.GAP_WORDS * 4)],
    ];
    const words = view(Uint32Array, work, job.JOB_BYTES / 4);
    for (const [offset, value] of settings) words[offset >> 2] = value;
    heap().set(text, source);
    kernels<typeof Kernel>().readPlainVcfRows(source, text.length, request, work);

    const word = (offset: number): number => words[offset >> 2];
    const tally: Tally = {};
    count(tally, 'halfCall', word(job.SUMS + HALF_CALLS));
    count(tally, 'zeroDepth', word(job.SUMS + ZERO_DEPTH));
    count(tally, 'lowDepth', word(job.SUMS + LOW_DEPTH));
    count(tally, 'noDepth', word(job.SUMS + NO_DEPTH));
    return { block: blockOf(word, text, options), tally, lines: word(job.LINE_COUNT), gaps: gapsOf(word) };
  });
}

type JobWord = (offset: number) => number;

function blockOf(word: JobWord, text: Buffer, { sampleCount, withDetails }: PlainOptions): Block {
  const [rows, rowBytes] = [word(job.ROW_COUNT), word(job.ROW_BYTES)];
  const bytes = (column: number, length: number): Uint8Array => copyOut(Uint8Array, word(column), length);
  const texts = (column: number, startsColumn: number): Texts => {
    const starts = copyOut(Uint32Array, word(startsColumn), rows + 1);
    return new Texts({ bytes: bytes(column, starts[rows]), starts });
  };
  const runs = view(Int32Array, word(job.RUNS), word(job.RUN_COUNT) * job.RUN_WORDS);
  const chromosomes: ChromosomeRun[] = [];
  for (let at = 0; at < runs.length; at += job.RUN_WORDS) {
    extendRuns(chromosomes, text.toString('latin1', runs[at + 1], runs[at + 2]), runs[at + job.RUN_WORDS] ?? rows);
  }
  const snps = new SnpColumns({
    chromosomes,
    positions: copyOut(Float64Array, word(job.POSITIONS), rows),
    ids: texts(job.IDS, job.ID_STARTS),
    alleles1: bytes(job.ALLELES1, rows),
    alleles2: bytes(job.ALLELES2, rows),
    strands: new Uint8Array(rows),
    records: withDetails && rows > 0 ? texts(job.RECORDS, job.RECORD_STARTS) : undefined,
  });
  const phase = word(job.ANY_PHASE) ? bytes(job.PHASE, rows * rowBytes) : undefined;
  return { sampleCount, rowBytes, snps, calls: bytes(job.CALLS, rows * rowBytes), phase };
}

function gapsOf(word: JobWord): Gap[] {
  const words = view(Int32Array, word(job.GAPS), word(job.GAP_COUNT) * job.GAP_WORDS);
  const gaps: Gap[] = [];
  for (let at = 0; at < words.length; at += job.GAP_WORDS) {
    gaps.push({ start: words[at], end: words[at + 1], linesBefore: words[at + 2], rowsBefore: words[at + 3] });
  }
  return gaps;
}
