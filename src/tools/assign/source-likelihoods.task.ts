import { alleleCounter } from '../../core/genotypes/allele-counts.kernel.ts';
import { CALL_H, CALL_MISSING, codeAt, HAPLOID } from '../../core/genotypes/packing.ts';
import { hasHaploidCalls } from '../../core/genotypes/ploidy.kernel.ts';
import { membersOf, type Populations } from '../../core/genotypes/populations.ts';
import { defineScan } from '../../jobs/data/scan-task.ts';
import { KINDS, SourceTerms } from './method.ts';

export interface SourceSums {
  /** For each sample a pair for each source, its log likelihood and its fit; then a pair of the calls behind each. */
  sums: Float64Array;
  snps: { used: number; constant: number; uncalled: number };
}

export const sumsOfSample = (sources: number): number => 2 * sources + 2;

function addTerms(sums: Float64Array, to: number, terms: Float64Array, from: number, width: number): void {
  for (let at = 0; at < width; at += 2) {
    sums[to + at] += terms[from + at];
    sums[to + at + 1] += terms[from + at + 1];
  }
}

export default defineScan('source-likelihoods', (sources: Populations) => {
  const { ofSample, names } = sources;
  const countAlleles = alleleCounter([[...ofSample.keys()], ...membersOf(sources)]);
  const width = sumsOfSample(names.length);
  // By kind of call: what a stranger to all sources adds, and what a member adds to that for its own.
  const [forStrangers, forMembers] = [new Float64Array(KINDS * width), new Float64Array(KINDS * width)];
  const terms = new SourceTerms();
  const { stranger, member } = terms;
  return (block): SourceSums => {
    const [all, ...counts] = countAlleles(block);
    const { calls, rowBytes } = block;
    const phase = hasHaploidCalls(block) ? block.phase : undefined;
    const kinds = phase ? KINDS : 3;
    const sums = new Float64Array(ofSample.length * width);
    const snps = { used: 0, constant: 0, uncalled: 0 };
    for (let row = 0; row < all.snpCount; row++) {
      // Either kind of SNP would favour the sources with the most calls.
      const isCalled = counts.every(({ called }) => called[row] > 0);
      const varies =
        counts.some(({ copies2 }) => copies2[row] > 0) &&
        counts.some(({ copies2, alleles }) => copies2[row] < alleles[row]);
      snps[isCalled ? (varies ? 'used' : 'constant') : 'uncalled']++;
      // An allele that no source has still counts against the fit of them all.
      if (!isCalled || all.copies2[row] === 0 || all.copies2[row] === all.alleles[row]) continue;
      const used = Number(varies);
      for (let source = 0; source < names.length; source++) {
        terms.fill(counts[source], row, kinds);
        for (let kind = 0, at = 2 * source; kind < kinds; kind++, at += width) {
          forStrangers[at] = used * stranger.likelihood[kind];
          forStrangers[at + 1] = stranger.fit[kind];
          forMembers[at] = used * (member.likelihood[kind] - stranger.likelihood[kind]);
          forMembers[at + 1] = member.fit[kind] - stranger.fit[kind];
        }
      }
      for (let end = width; end <= kinds * width; end += width) {
        forStrangers[end - 2] = used;
        forStrangers[end - 1] = 1;
      }
      for (let sample = 0; sample < ofSample.length; sample++) {
        const code = codeAt(calls, row * rowBytes, sample);
        if (code === CALL_MISSING) continue;
        const isHaploid = phase !== undefined && code !== CALL_H && codeAt(phase, row * rowBytes, sample) === HAPLOID;
        const from = (isHaploid ? 3 + (code >> 1) : code) * width;
        addTerms(sums, sample * width, forStrangers, from, width);
        const own = 2 * ofSample[sample];
        if (own >= 0) addTerms(sums, sample * width + own, forMembers, from + own, 2);
      }
    }
    return { sums, snps };
  };
});
