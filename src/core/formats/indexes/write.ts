/** Writes the index of a vcf.gz: a .tbi, or a .csi where a chromosome is too long for that. */

import { bisector } from 'd3-array';
import { ByteWriter } from '../../text/byte-writer.ts';
import type { Packing } from '../vcf/write.ts';
import { type Binning, BLOCK_UNIT, binOfWindows, summaryBin, TABIX, windowsOfBin } from './bins.ts';
import {
  bgzfPacking,
  CHROMOSOME,
  END,
  FIRST_POS,
  FIRST_WINDOW,
  LAST_POS,
  LAST_WINDOW,
  ROWS,
  RowPlaces,
  RUN_NUMBERS,
  START,
} from './places.ts';

/** The kind of file (VCF), its columns of chromosome, start and end, its comment mark, and the lines to skip. */
const VCF_COLUMNS = [2, 1, 2, 0, 35, 0];
/** As deep as bcftools makes them, which reaches to base 2^41. */
const MOST_DEPTH = 9;

interface Chromosome {
  name: string;
  /** Its runs, from and up to these places among the numbers of all. */
  from: number;
  to: number;
}

class IndexBytes extends ByteWriter {
  numbers(...values: number[]): this {
    for (const value of values) this.length = this.reserve(4).writeUInt32LE(value, this.length);
    return this;
  }

  offsets(values: readonly number[]): this {
    for (const value of values) this.numbers(value % 2 ** 32, Math.floor(value / 2 ** 32));
    return this;
  }
}

export class IndexBuilder {
  private readonly runs: number[] = [];
  private readonly chromosomes: Chromosome[] = [];
  private readonly names = new Set<string>();
  private bodyBytes = 0;
  private lastWindow = 0;
  private isSorted = true;

  /** Takes the result of `RowPlaces.finish` for the next piece of the file, whose chromosomes it numbers as `names` does. */
  add(places: Uint8Array, names: readonly string[], packedBytes: number): void {
    const { runs, chromosomes } = this;
    const piece = new Float64Array(new Uint8Array(places).buffer);
    this.isSorted &&= piece.length > 0;
    for (let run = 0; run < piece.length && this.isSorted; run += RUN_NUMBERS) {
      const name = names[piece[run + CHROMOSOME]];
      if (name === chromosomes.at(-1)?.name)
        this.isSorted = piece[run + FIRST_POS] >= runs[runs.length - RUN_NUMBERS + LAST_POS];
      else {
        this.isSorted = !this.names.has(name);
        this.names.add(name);
        chromosomes.push({ name, from: runs.length, to: 0 });
      }
      piece[run + START] += this.bodyBytes * BLOCK_UNIT;
      piece[run + END] += this.bodyBytes * BLOCK_UNIT;
      chromosomes[chromosomes.length - 1].to = runs.push(...piece.subarray(run, run + RUN_NUMBERS));
      this.lastWindow = Math.max(this.lastWindow, piece[run + LAST_WINDOW]);
    }
    this.bodyBytes += packedBytes;
  }

  /** The pieces follow a header of `headerBytes`. Undefined for a file that cannot have an index. */
  finish(headerBytes: number): { ending: '.tbi' | '.csi'; bytes: Uint8Array } | undefined {
    const binning = { ...TABIX };
    while (this.lastWindow >= 8 ** binning.depth) binning.depth++;
    const fits = binning.depth <= MOST_DEPTH && Number.isSafeInteger((headerBytes + this.bodyBytes) * BLOCK_UNIT);
    if (!this.isSorted || !fits || this.chromosomes.length === 0) return undefined;

    const isCsi = binning.depth > TABIX.depth;
    const names = Buffer.from(this.chromosomes.map(({ name }) => `${name}\0`).join(''));
    const index = new IndexBytes();
    if (isCsi) index.text('CSI\x01').numbers(binning.shift, binning.depth, (VCF_COLUMNS.length + 1) * 4 + names.length);
    else index.text('TBI\x01').numbers(this.chromosomes.length);
    index.numbers(...VCF_COLUMNS, names.length).bytes(names);
    if (isCsi) index.numbers(this.chromosomes.length);
    for (const chromosome of this.chromosomes)
      this.writeChromosome(index, chromosome, binning, isCsi, headerBytes * BLOCK_UNIT);
    // No row lacks a place.
    index.offsets([0]);
    return { ending: isCsi ? '.csi' : '.tbi', bytes: Buffer.concat([bgzfPacking.pack(index.take()), bgzfPacking.end]) };
  }

  private writeChromosome(
    index: IndexBytes,
    { from, to }: Chromosome,
    binning: Binning,
    isCsi: boolean,
    base: number,
  ): void {
    const { runs } = this;
    /** For each bin, the start and the end of each range of its rows. */
    const bins = new Map<number, number[]>();
    /** Each window up to `last`, and after the one before, has its first row, or the next after it, at `start`. */
    const steps: { last: number; start: number }[] = [];
    let rows = 0;
    for (let run = from; run < to; run += RUN_NUMBERS) {
      const [start, end, last] = [base + runs[run + START], base + runs[run + END], runs[run + LAST_WINDOW]];
      const bin = binOfWindows(runs[run + FIRST_WINDOW], last, binning);
      const offsetRanges = bins.get(bin) ?? [];
      bins.set(bin, offsetRanges);
      if (offsetRanges.at(-1) === start) offsetRanges[offsetRanges.length - 1] = end;
      else offsetRanges.push(start, end);
      if (last > (steps.at(-1)?.last ?? -1)) steps.push({ last, start });
      rows += runs[run + ROWS];
    }
    const steppedAt = bisector<(typeof steps)[number], number>(({ last }) => last).left;
    const firstOverlapping = (window: number): number => steps[steppedAt(steps, window)].start;

    index.numbers(bins.size + 1);
    for (const [bin, offsetRanges] of bins) {
      index.numbers(bin).offsets(isCsi ? [firstOverlapping(windowsOfBin(bin, binning).first)] : []);
      index.numbers(offsetRanges.length / 2).offsets(offsetRanges);
    }
    index.numbers(summaryBin(binning)).offsets(isCsi ? [0] : []);
    index.numbers(2).offsets([base + runs[from + START], base + runs[to - RUN_NUMBERS + END], rows, 0]);
    if (isCsi) return;
    const windows = steps[steps.length - 1].last + 1;
    index.numbers(windows).offsets(Array.from({ length: windows }, (_, window) => firstOverlapping(window)));
  }
}

/** BGZF, with an index beside it. */
export const indexedPacking: Packing = {
  ...bgzfPacking,
  rowPlaces: () => new RowPlaces(),
  indexBuilder: () => new IndexBuilder(),
};
