/**
 * Thinning by LD. Taken from the highest minor allele frequency down, a SNP stays unless it is correlated with one that
 * stays. That order is followed exactly while SNPs arrive along the genome: a SNP waits until those above it are settled.
 */

import { DROPPED, KEPT, WAITING } from './layout.as.ts';

/** SNPs are numbered through the data set. */
export interface Conflicts {
  /** Those known to yield to a SNP that stays. */
  dropped: Float64Array;
  /** Other correlated pairs: the SNP that would yield, then the one that it would yield to. */
  pairs: Float64Array;
  /** The minor allele frequency of the first SNP of each pair. */
  mafs: Float64Array;
}

export class Pruner {
  private readonly states: Uint8Array;
  private readonly waiting = new Map<number, { maf: number; preferred: number[] }>();
  private arrived = 0;

  constructor(snpCount: number) {
    this.states = new Uint8Array(snpCount);
  }

  /** After this call, every conflict of the SNPs before `end` must have been given. */
  add({ dropped, pairs, mafs }: Conflicts, end: number): void {
    const { states, waiting } = this;
    for (let at = 0; at < dropped.length; at++) states[dropped[at]] = DROPPED;
    for (const snp of waiting.keys()) if (states[snp] === DROPPED) waiting.delete(snp);
    for (let pair = 0; pair < mafs.length; pair++) {
      const [snp, better] = [pairs[2 * pair], pairs[2 * pair + 1]];
      if (states[snp] === DROPPED) continue;
      if (!waiting.get(snp)?.preferred.push(better)) waiting.set(snp, { maf: mafs[pair], preferred: [better] });
    }
    for (; this.arrived < end; this.arrived++) {
      if (states[this.arrived] === WAITING && !waiting.has(this.arrived)) states[this.arrived] = KEPT;
    }

    const ready = [...waiting]
      .filter(([snp]) => snp < end)
      .sort(([a, one], [b, other]) => other.maf - one.maf || a - b);
    for (const [snp, { preferred }] of ready) {
      if (preferred.some((better) => states[better] === KEPT)) states[snp] = DROPPED;
      else if (preferred.every((better) => states[better] === DROPPED)) states[snp] = KEPT;
      if (states[snp] !== WAITING) waiting.delete(snp);
    }
  }

  /** 1 for each SNP that stays, once all have arrived. */
  kept(): Uint8Array {
    return this.states.map((state) => Number(state === KEPT));
  }
}
