/** Builds blocks of all samples from the rows that groups of samples have for each locus. */
import { type Block, samplePicker } from '../genotypes/block.ts';
import { CALL_A, CALL_B, CALL_MISSING, codeAt, setCode, UNPHASED } from '../genotypes/packing.ts';
import type { SnpColumns } from '../genotypes/snp-columns.ts';
import { copyBytes } from '../text/texts.ts';
import { LOSE_1, LOSE_2 } from './alleles.ts';
import { callBytes, type SpooledRow } from './spool.ts';

function byteTable(codes: readonly number[]): Uint8Array {
  const recode = (byte: number): number =>
    [0, 2, 4, 6].reduce((result, shift) => result | (codes[(byte >> shift) & 3] << shift), 0);
  return Uint8Array.from({ length: 256 }, (_, byte) => recode(byte));
}

const SWAPPED_CALLS = byteTable([2, 1, 0, 3]);
const SWAPPED_PHASE = byteTable([0, 2, 1, 3]);

/** Exchanges alleles 1 and 2, in place. */
export function swapAlleles({ bytes, calls, phase, details }: SpooledRow): void {
  for (let at = calls; at < phase; at++) bytes[at] = SWAPPED_CALLS[bytes[at]];
  for (let at = phase; at < details; at++) bytes[at] = SWAPPED_PHASE[bytes[at]];
}

/** Makes each call missing that has an allele which `change` loses, in place. Returns their number. */
export function loseAlleles({ bytes, calls, phase, details }: SpooledRow, sampleCount: number, change: number): number {
  const held = change & LOSE_1 ? (change & LOSE_2 ? CALL_MISSING : CALL_B) : CALL_A;
  let lost = 0;
  for (let sample = 0; sample < sampleCount; sample++) {
    const call = codeAt(bytes, calls, sample);
    if (call === held || call === CALL_MISSING) continue;
    setCode(bytes, calls, sample, CALL_MISSING);
    if (details > phase) setCode(bytes, phase, sample, UNPHASED);
    lost++;
  }
  return lost;
}

export interface Repeats {
  /** Calls that a sample had in two inputs at one locus. */
  compared: number;
  /** Those that differed, and became missing. */
  conflicts: number;
}

/**
 * The groups stand side by side in a wide row, each from a whole byte on, so that a row is placed by one copy. One
 * pass of the column kernel then closes the gaps and leaves out the second places of repeated samples.
 */
export class BandBuilder {
  readonly repeats: Repeats = { compared: 0, conflicts: 0 };
  private readonly groups: readonly (readonly number[])[];
  private readonly groupStarts: number[] = [];
  /** For each sample, its column in the wide row. */
  private readonly columns: number[] = [];
  /** Whether another group has some of this group's samples. */
  private readonly overlaps: boolean[];
  private readonly rowBytes: number = 0;
  private readonly narrow: (wide: Block) => Block;
  /** The last locus at which each group was placed, and at which each sample's calls conflicted. */
  private readonly placedAt: Float64Array;
  private readonly conflictAt: Float64Array;
  private lociBefore = 1;
  private calls = new Uint8Array(0);
  private phase: Uint8Array | undefined;

  /** `groups` lists the samples of each group, in the order of its rows. */
  constructor(groups: readonly (readonly number[])[]) {
    this.groups = groups;
    for (const samples of groups) {
      this.groupStarts.push(this.rowBytes);
      for (const [column, sample] of samples.entries()) this.columns[sample] ??= this.rowBytes * 4 + column;
      this.rowBytes += callBytes(samples.length);
    }
    const places = new Uint32Array(this.columns.length);
    for (const sample of groups.flat()) places[sample]++;
    this.overlaps = groups.map((samples) => samples.some((sample) => places[sample] > 1));
    this.narrow = samplePicker(this.columns);
    this.placedAt = new Float64Array(groups.length);
    this.conflictAt = new Float64Array(this.columns.length);
  }

  /** Starts a band in which every call is missing. */
  start(locusCount: number): void {
    if (this.calls.length !== locusCount * this.rowBytes) this.calls = new Uint8Array(locusCount * this.rowBytes);
    this.calls.fill(0xff);
    this.phase = undefined;
  }

  /** The rows of a locus must be added one after another. */
  add(locus: number, group: number, row: SpooledRow): void {
    if (row.details > row.phase) this.phase ??= new Uint8Array(this.calls.length);
    const stamp = this.lociBefore + locus;
    const mayRepeat = this.placedAt[group] === stamp || this.overlaps[group];
    this.placedAt[group] = stamp;
    if (mayRepeat) {
      this.combine(locus, group, row);
      return;
    }
    const start = locus * this.rowBytes + this.groupStarts[group];
    copyBytes(row.bytes, row.calls, row.phase - row.calls, this.calls, start);
    if (this.phase) copyBytes(row.bytes, row.phase, row.details - row.phase, this.phase, start);
  }

  finish(snps: SnpColumns): Block {
    const { rowBytes, calls, phase } = this;
    this.lociBefore += snps.length;
    return { ...this.narrow({ sampleCount: rowBytes * 4, rowBytes, snps: snps.withoutDetails(), calls, phase }), snps };
  }

  /** A call fills a gap, and two calls that differ leave one that no third may fill. */
  private combine(locus: number, group: number, row: SpooledRow): void {
    const { calls, phase, columns, conflictAt, repeats } = this;
    const samples = this.groups[group];
    const [start, stamp] = [locus * this.rowBytes, this.lociBefore + locus];
    for (let from = 0; from < samples.length; from++) {
      const call = codeAt(row.bytes, row.calls, from);
      const sample = samples[from];
      if (call === CALL_MISSING || conflictAt[sample] === stamp) continue;
      const to = columns[sample];
      const earlier = codeAt(calls, start, to);
      if (earlier === CALL_MISSING) setCode(calls, start, to, call);
      else repeats.compared++;
      if (earlier !== CALL_MISSING && earlier !== call) {
        repeats.conflicts++;
        conflictAt[sample] = stamp;
        setCode(calls, start, to, CALL_MISSING);
        if (phase) setCode(phase, start, to, UNPHASED);
      } else if (phase && row.details > row.phase && codeAt(phase, start, to) === UNPHASED) {
        setCode(phase, start, to, codeAt(row.bytes, row.phase, from));
      }
    }
  }
}
