/** Samples whose calls at the sex-linked SNPs are those of the other sex. */
import { mean } from 'd3-array';
import type { AlleleCounts } from '../../core/genotypes/allele-counts.kernel.ts';
import { type Block, filterSnps } from '../../core/genotypes/block.ts';
import { heterozygotesBySample, missingBySample } from '../snp-statistics/sample-counts.kernel.ts';

/** A share of the other sex's rate. It leaves room for wrong calls, wrong labels and a pseudoautosomal region. */
export const NEXT_TO_NONE = 0.15;
/** Chance can explain the lack of fewer. */
const FEWEST_EXPECTED = 10;

/** What only one sex has at a marker: heterozygotes on an X or a Z, and calls at all on a Y or a W. */
interface Sign {
  rate(counts: AlleleCounts, snp: number): number;
  /** For each sample: how often it shows the sign, and at how many SNPs it could. */
  count(block: Block): { seen: ArrayLike<number>; among: ArrayLike<number> };
}

const calledBySample = (block: Block): Int32Array => missingBySample(block).map((lost) => block.snps.length - lost);

const SIGNS: Sign[] = [
  {
    rate: ({ heterozygotes, called }, snp) => heterozygotes[snp] / called[snp],
    count: (block) => ({ seen: heterozygotesBySample(block), among: calledBySample(block) }),
  },
  {
    rate: ({ called, samples }, snp) => called[snp] / samples,
    count: (block) => ({
      seen: calledBySample(block),
      among: new Int32Array(block.sampleCount).fill(block.snps.length),
    }),
  },
];

/**
 * `groups` and `counts` are of the females and the males, and `flags` marks the sex-linked SNPs. For each group, those of
 * its samples that some kind of marker contradicts and none bears out.
 */
export function contradictedSexes(
  screen: Block,
  groups: number[][],
  counts: AlleleCounts[],
  flags: Uint8Array,
): number[][] {
  if (!flags.includes(1)) return groups.map(() => []);
  const others = filterSnps(screen, (snp) => flags[snp] === 0);
  const [borneOut, contradicted] = [new Set<number>(), new Set<number>()];
  for (const { rate, count } of SIGNS) {
    const elsewhere = count(others);
    const usualOf = (sample: number): number => elsewhere.seen[sample] / elsewhere.among[sample];
    for (const [rich, bearers] of groups.entries()) {
      const markers = new Set(
        [...flags.keys()].filter(
          (snp) => flags[snp] && rate(counts[1 - rich], snp) < NEXT_TO_NONE * rate(counts[rich], snp),
        ),
      );
      if (markers.size === 0) continue;
      const { seen, among } = count(filterSnps(screen, (snp) => markers.has(snp)));
      const [meanRate = 0, usual = 0] = [mean(markers, (snp) => rate(counts[rich], snp)), mean(bearers, usualOf)];
      for (const [own, members] of groups.entries()) {
        // An inbred or badly called sample shows less of the sign everywhere.
        const expected = (sample: number): number => (among[sample] * meanRate * usualOf(sample)) / usual;
        const judged = members.filter((sample) => expected(sample) >= FEWEST_EXPECTED);
        const having = judged.filter((sample) => seen[sample] > expected(sample) / 2);
        const lacking = judged.filter((sample) => seen[sample] < NEXT_TO_NONE * expected(sample));
        // In a small population a female's two X are often copies of one, wholly or in part. Those in part give that away.
        const isTailOfItsSex = own === rich && judged.length - having.length >= 2 * lacking.length;
        for (const sample of own === rich ? having : lacking) borneOut.add(sample);
        if (!isTailOfItsSex) for (const sample of own === rich ? lacking : having) contradicted.add(sample);
      }
    }
  }
  return groups.map((members) => members.filter((sample) => contradicted.has(sample) && !borneOut.has(sample)));
}
