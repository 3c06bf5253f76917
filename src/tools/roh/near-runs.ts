/** Long stretches with few heterozygotes. Where these are no runs, errors or missing calls have broken them. */
import { addCounts } from '../../core/histogram/bins.ts';
import { lengthOf } from './method.ts';
import type { Tile } from './roh.task.ts';

/** The heterozygous share of calls up to which a stretch is nearly homozygous. */
const NEARLY = 0.05;
/** Fewer calls say too little. */
const FEWEST_CALLS = 100;

/** Of one sample. */
export interface NearRuns {
  length: number;
  heterozygotes: number;
  calls: number;
}

const none = (): NearRuns => ({ length: 0, heterozygotes: 0, calls: 0 });

/** Takes the tiles in order, and judges them in steps of a quarter of the least length. */
export class NearRunFinder {
  readonly found: NearRuns[];
  /** Each sample's heterozygous and missing calls in all tiles, and the SNPs of those. */
  readonly heterozygotes: Float64Array;
  readonly missing: Float64Array;
  snps = 0;
  private readonly leastLength: number;
  private readonly streaks: NearRuns[];
  private step:
    | (Omit<Tile, 'heterozygotes' | 'missing'> & Record<'heterozygotes' | 'missing', Float64Array>)
    | undefined;
  private chrom = '';

  constructor(sampleCount: number, leastLength: number) {
    this.leastLength = leastLength;
    [this.found, this.streaks] = [0, 1].map(() => Array.from({ length: sampleCount }, none));
    [this.heterozygotes, this.missing] = [0, 1].map(() => new Float64Array(sampleCount));
  }

  add(chrom: string, tile: Tile): void {
    if (chrom !== this.chrom) this.finish();
    this.chrom = chrom;
    const { length } = this.found;
    this.step ??= { ...tile, snps: 0, heterozygotes: new Float64Array(length), missing: new Float64Array(length) };
    addCounts(this.step.heterozygotes, tile.heterozygotes);
    addCounts(this.step.missing, tile.missing);
    this.step.snps += tile.snps;
    this.step.to = tile.to;
    if (this.step.snps >= 2 * FEWEST_CALLS && 4 * lengthOf(this.step.from, tile.to) >= this.leastLength)
      this.judgeStep();
  }

  /** Ends the chromosome. */
  finish(): void {
    this.judgeStep();
    for (let sample = 0; sample < this.found.length; sample++) this.endStreak(sample);
  }

  private judgeStep(): void {
    if (!this.step) return;
    const { from, to, snps, heterozygotes, missing } = this.step;
    this.step = undefined;
    addCounts(this.heterozygotes, heterozygotes);
    addCounts(this.missing, missing);
    this.snps += snps;
    for (let sample = 0; sample < this.found.length; sample++) {
      const calls = snps - missing[sample];
      const streak = this.streaks[sample];
      if (calls >= FEWEST_CALLS && heterozygotes[sample] <= NEARLY * calls) {
        streak.length += lengthOf(from, to);
        streak.heterozygotes += heterozygotes[sample];
        streak.calls += calls;
      } else this.endStreak(sample);
    }
  }

  private endStreak(sample: number): void {
    const streak = this.streaks[sample];
    if (streak.length === 0) return;
    if (streak.length >= this.leastLength)
      for (const key of ['length', 'heterozygotes', 'calls'] as const) this.found[sample][key] += streak[key];
    this.streaks[sample] = none();
  }
}
