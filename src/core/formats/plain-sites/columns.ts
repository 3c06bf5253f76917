/**
 * Most sites of a VCF, a BCF or a .pvar are plain: a SNP as it stands, with nothing to decide or refuse. A kernel reads
 * those of a chunk into columns, and points out the others, which the format's general reader then reads one by one.
 */

import type { Block } from '../../genotypes/block.ts';
import { rowBytesFor } from '../../genotypes/packing.ts';
import { READ_BYTES } from '../../genotypes/reads.ts';
import { type ChromosomeRun, extendRuns, SnpColumns } from '../../genotypes/snp-columns.ts';
import { MAX_NAME_LENGTH } from '../../limits.ts';
import { Texts } from '../../text/texts.ts';
import { copyOut, heap, type Scratch, view, withScratch } from '../../wasm/machine.ts';
import type { Decoded } from '../reader.ts';
import { type CounterName, count, type Tally } from '../tally.ts';
import { type CallRequest, ODDITIES, placeRequest } from '../vcf/read.kernel.ts';
import { PHASED } from '../vcf/read.layout.as.ts';
import * as job from './layout.as.ts';

export interface PlainOptions extends CallRequest {
  passOnly: boolean;
  briefRecords?: boolean;
  /** Whether the samples with several phase sets are known, so that a site with PS is like any other. */
  takesPhaseSets: boolean;
}

/** Bytes that are left to the general reader. */
export interface Gap {
  start: number;
  end: number;
  linesBefore: number;
  rowsBefore: number;
}

/** `lines` counts those of the gaps too. The last gap comes after all rows, and may be empty. */
export type PlainSites = Decoded & { gaps: Gap[] };

const TEXT_COLUMNS = { ids: job.IDS, records: job.RECORDS, filters: job.FILTERS, centimorgans: job.CENTIMORGANS };
export type Detail = Exclude<keyof typeof TEXT_COLUMNS, 'ids'>;

interface PlainFormat {
  leastSiteBytes: number;
  details: Detail[];
  /** Where chromosomes go by number. */
  contigs?: ReadonlyMap<number, string>;
  withoutCalls?: boolean;
  /** Calls the kernel with the addresses of the job and of the bytes. */
  read(work: number, source: number): void;
}

type JobWord = (offset: number) => number;

function placeJob(scratch: Scratch, length: number, options: PlainOptions, format: PlainFormat): number {
  const rowBytes = rowBytesFor(options.sampleCount);
  const mostRows = Math.floor(length / format.leastSiteBytes) + 2;
  const callBytes = format.withoutCalls ? 0 : mostRows * rowBytes;
  const settings = [
    [job.ROW_BYTES, rowBytes],
    [job.LONGEST_NAME, MAX_NAME_LENGTH],
    [job.PASS_ONLY, Number(options.passOnly)],
    [job.TAKES_PHASE_SETS, Number(options.takesPhaseSets)],
    [job.BRIEF_RECORDS, Number(options.briefRecords === true)],
    [job.REQUEST, placeRequest(scratch, options).request],
    [job.POSITIONS, scratch.reserve(mostRows * 8)],
    [job.ALLELES1, scratch.reserve(mostRows)],
    [job.ALLELES2, scratch.reserve(mostRows)],
    [job.CALLS, scratch.reserve(callBytes)],
    [job.PHASE, scratch.reserve(callBytes)],
    [job.CALL_READS, options.withReads ? scratch.reserve(mostRows * options.sampleCount * READ_BYTES) : 0],
    [job.RUNS, scratch.reserve(mostRows * job.RUN_WORDS * 4)],
    [job.GAPS, scratch.reserve(mostRows * job.GAP_WORDS * 4)],
  ];
  for (const column of ['ids', ...format.details] as const) {
    const offset = TEXT_COLUMNS[column];
    settings.push([offset, scratch.reserve(length + 32)], [offset + 4, scratch.zeroed(mostRows * 4 + 4)]);
  }
  const work = scratch.zeroed(job.JOB_BYTES);
  const words = view(Uint32Array, work, job.JOB_BYTES / 4);
  for (const [offset, value] of settings) words[offset >> 2] = value;
  return work;
}

function blockOf(word: JobWord, source: Buffer, sampleCount: number, format: PlainFormat): Block {
  const [rows, rowBytes] = [word(job.ROW_COUNT), word(job.ROW_BYTES)];
  const bytes = (column: number, length: number): Uint8Array => copyOut(Uint8Array, word(column), length);
  const texts = (column: number): Texts => {
    const starts = copyOut(Uint32Array, word(column + 4), rows + 1);
    return new Texts({ bytes: bytes(column, starts[rows]), starts });
  };
  const runs = view(Int32Array, word(job.RUNS), word(job.RUN_COUNT) * job.RUN_WORDS);
  const chromosomes: ChromosomeRun[] = [];
  for (let at = 0; at < runs.length; at += job.RUN_WORDS) {
    const chrom = format.contigs?.get(runs[at + 1]) ?? source.toString('latin1', runs[at + 1], runs[at + 2]);
    extendRuns(chromosomes, chrom, runs[at + job.RUN_WORDS] ?? rows);
  }
  const snps = new SnpColumns({
    chromosomes,
    positions: copyOut(Float64Array, word(job.POSITIONS), rows),
    ids: texts(job.IDS),
    alleles1: bytes(job.ALLELES1, rows),
    alleles2: bytes(job.ALLELES2, rows),
    strands: new Uint8Array(rows),
    ...Object.fromEntries(format.details.map((column) => [column, texts(TEXT_COLUMNS[column])])),
  });
  const calls = format.withoutCalls ? new Uint8Array(rows * rowBytes) : bytes(job.CALLS, rows * rowBytes);
  const phase = word(job.SUMS + PHASED) ? bytes(job.PHASE, rows * rowBytes) : undefined;
  const callReads = word(job.CALL_READS) ? bytes(job.CALL_READS, rows * sampleCount * READ_BYTES) : undefined;
  return { sampleCount, rowBytes, snps, calls, phase, callReads };
}

function gapsOf(word: JobWord): Gap[] {
  const words = view(Int32Array, word(job.GAPS), word(job.GAP_COUNT) * job.GAP_WORDS);
  const gaps: Gap[] = [];
  for (let at = 0; at < words.length; at += job.GAP_WORDS) {
    gaps.push({ start: words[at], end: words[at + 1], linesBefore: words[at + 2], rowsBefore: words[at + 3] });
  }
  return gaps;
}

export function readPlainSites(bytes: Buffer, options: PlainOptions, format: PlainFormat): PlainSites {
  return withScratch((scratch) => {
    const [work, source] = [placeJob(scratch, bytes.length, options, format), scratch.reserve(bytes.length + 128)];
    heap().set(bytes, source);
    format.read(work, source);
    const words = view(Uint32Array, work, job.JOB_BYTES / 4);
    const word: JobWord = (offset) => words[offset >> 2];
    const tally: Tally = {};
    for (const [name, offset] of Object.entries(ODDITIES)) count(tally, name as CounterName, word(job.SUMS + offset));
    const block = blockOf(word, bytes, options.sampleCount, format);
    return { block, tally, lines: word(job.LINE_COUNT), gaps: gapsOf(word) };
  });
}
