import { type ColumnRuns, copyColumns, pickRows } from './packed.kernel.ts';
import { CALL_MISSING, codeAt, rowBytesFor } from './packing.ts';
import { READ_BYTES, type Reads } from './reads.ts';
import type { Snp } from './snp.ts';
import { SnpColumns, SnpColumnsBuilder } from './snp-columns.ts';

/** The one shape of genotypes: a row of packed calls for each SNP. See packing.ts for the codes. */
export interface Block {
  sampleCount: number;
  rowBytes: number;
  snps: SnpColumns;
  /** `snps.length` rows of `rowBytes`. */
  calls: Uint8Array;
  /** Shaped like `calls`: a heterozygote's phase code, HAPLOID for a haploid call, and 0 elsewhere. May be absent. */
  phase?: Uint8Array;
  /** Each sample's column in the SNPs' `record`s, once samples have been chosen or reordered. */
  recordColumns?: Int32Array;
  /** Only for a data set `withReads`: as its reader gives them, and summed in the block that a scan is given. */
  callReads?: Uint8Array;
  reads?: Reads;
}

/** A block in which every call is A. */
export function createBlock(snps: SnpColumns, sampleCount: number, phased = false): Block {
  const rowBytes = rowBytesFor(sampleCount);
  const rows = (): Uint8Array => new Uint8Array(snps.length * rowBytes);
  return { sampleCount, rowBytes, snps, calls: rows(), phase: phased ? rows() : undefined };
}

function isWhole({ snps }: Block, rows: Int32Array): boolean {
  if (rows.length !== snps.length) return false;
  for (let at = 0; at < rows.length; at++) if (rows[at] !== at) return false;
  return true;
}

/** The given rows, in the given order; a row may be named twice. */
export function pickSnps(block: Block, wanted: ArrayLike<number>): Block {
  const rows = wanted instanceof Int32Array ? wanted : new Int32Array(wanted);
  if (isWhole(block, rows)) return block;
  const { snps, calls, phase, rowBytes } = block;
  return {
    ...block,
    snps: snps.pick(rows),
    calls: pickRows(calls, rowBytes, rows),
    phase: phase && pickRows(phase, rowBytes, rows),
    callReads: block.callReads && pickRows(block.callReads, block.sampleCount * READ_BYTES, rows),
    reads: undefined,
  };
}

/** The rows from `first` up to, not including, `end`. They share the block's calls. */
export function sliceSnps(block: Block, first: number, end: number): Block {
  if (end - first === block.snps.length) return block;
  const part = (rows: Uint8Array): Uint8Array => rows.subarray(first * block.rowBytes, end * block.rowBytes);
  const snps = block.snps.pick(new Int32Array(end - first).map((_, row) => first + row));
  return { ...block, snps, calls: part(block.calls), phase: block.phase && part(block.phase), reads: undefined };
}

/** Keeps the rows whose flag is 0. */
export function dropSnps(block: Block, flags: Uint8Array): Block {
  const rows = new Int32Array(flags.length + 1);
  let count = 0;
  // Without a branch on the flag, which could not be predicted.
  for (let row = 0; row < flags.length; row++) {
    rows[count] = row;
    count += (flags[row] - 1) >>> 31;
  }
  return pickSnps(block, rows.subarray(0, count));
}

/** `keeps` sees each row once, in order. */
export function filterSnps(block: Block, keeps: (row: number) => boolean): Block {
  const dropped = new Uint8Array(block.snps.length);
  for (let row = 0; row < dropped.length; row++) dropped[row] = +!keeps(row);
  return dropSnps(block, dropped);
}

/** One or more blocks of the same samples, end to end. */
export function concatenateBlocks(blocks: readonly Block[]): Block {
  if (blocks.length === 1) return blocks[0];
  const snps = SnpColumns.concatenate(blocks.map((block) => block.snps));
  const phased = blocks.some((block) => block.phase);
  const joined = { ...createBlock(snps, blocks[0].sampleCount, phased), recordColumns: blocks[0].recordColumns };
  let offset = 0;
  for (const { calls, phase } of blocks) {
    joined.calls.set(calls, offset);
    if (phase) joined.phase?.set(phase, offset);
    offset += calls.length;
  }
  if (blocks[0].callReads)
    joined.callReads = new Uint8Array(Buffer.concat(blocks.flatMap((each) => each.callReads ?? [])));
  return joined;
}

function runsOf(columns: ArrayLike<number>): ColumnRuns {
  const runs: number[] = [];
  for (let to = 0; to < columns.length; to++) {
    if (to > 0 && columns[to] === columns[to - 1] + 1) runs[runs.length - 1]++;
    else runs.push(columns[to], to, 1);
  }
  return Int32Array.from(runs);
}

/** Returns a function that cuts blocks down to the given samples, in the given order. */
export function samplePicker(columns: ArrayLike<number>): (block: Block) => Block {
  const runs = runsOf(columns);
  const sampleCount = columns.length;
  const rowBytes = rowBytesFor(sampleCount);
  return (block) => {
    const pick = (rows: Uint8Array): Uint8Array => copyColumns(rows, block.rowBytes, runs, rowBytes);
    const recordColumns = block.snps.records
      ? Int32Array.from(columns, (column) => block.recordColumns?.[column] ?? column)
      : undefined;
    const phase = block.phase && pick(block.phase);
    return { sampleCount, rowBytes, snps: block.snps, calls: pick(block.calls), phase, recordColumns };
  };
}

/** Collects a reader's rows when their number is not known beforehand. Reusable after `finish`. */
export class BlockBuilder {
  private readonly sampleCount: number;
  readonly rowBytes: number;
  readonly snps = new SnpColumnsBuilder();
  private calls: Uint8Array = new Uint8Array(0);
  private phase: Uint8Array = new Uint8Array(0);
  private phased = false;

  constructor(sampleCount: number) {
    this.sampleCount = sampleCount;
    this.rowBytes = rowBytesFor(sampleCount);
  }

  get snpCount(): number {
    return this.snps.length;
  }

  /** `calls` and `phase` are packed rows of `rowBytes`, and are copied. */
  add(snp: Snp, calls: Uint8Array, phase?: Uint8Array): void {
    this.snps.add(snp);
    this.addCalls(calls, phase);
  }

  /** The calls of the row that was last added to `snps`. */
  addCalls(calls: Uint8Array, phase?: Uint8Array): void {
    const offset = (this.snps.length - 1) * this.rowBytes;
    if (offset === this.calls.length) {
      const capacity = offset * 2 + this.rowBytes;
      this.calls = extended(this.calls, capacity);
      this.phase = extended(this.phase, capacity);
    }
    this.calls.set(calls, offset);
    if (phase) this.phase.set(phase, offset);
    this.phased ||= phase !== undefined;
  }

  finish(): Block {
    const { sampleCount, rowBytes, phased } = this;
    const snps = this.snps.finish();
    const length = snps.length * rowBytes;
    const phase = phased ? this.phase.slice(0, length) : undefined;
    if (phased) this.phase.fill(0, 0, length);
    this.phased = false;
    return { sampleCount, rowBytes, snps, calls: this.calls.slice(0, length), phase };
  }
}

function extended(bytes: Uint8Array, length: number): Uint8Array {
  const longer = new Uint8Array(length);
  longer.set(bytes);
  return longer;
}

/** Stops at the first call, which in ordinary data is the first that it looks at. */
export function hasAnyCall({ calls, rowBytes, sampleCount }: Block): boolean {
  for (let start = 0; start < calls.length; start += rowBytes) {
    for (let sample = 0; sample < sampleCount; sample++) if (codeAt(calls, start, sample) !== CALL_MISSING) return true;
  }
  return false;
}
