/** The likelihood of a genotype in a source (Rannala and Mountain 1997), and a test of whether that source fits at all. */
import type { AlleleCounts } from '../../core/genotypes/allele-counts.kernel.ts';

/** The kinds of call, by their copies of the alleles 1 and 2: three diploid, in the order of their codes, and two haploid. */
const ONES = [2, 1, 0, 1, 0];
const TWOS = [0, 1, 2, 0, 1];
export const KINDS = 5;

/** `a` and `b` are the source's counts of the alleles, each plus ½. */
function logLikelihood(kind: number, a: number, b: number): number {
  const total = a + b;
  if (kind > 2) return Math.log((kind === 3 ? a : b) / total);
  return Math.log((kind === 0 ? a * (a + 1) : kind === 1 ? 2 * a * b : b * (b + 1)) / (total * (total + 1)));
}

const meanOfAlleles = (kind: number, one: number, two: number): number =>
  (ONES[kind] * one + TWOS[kind] * two) / (ONES[kind] + TWOS[kind]);

/**
 * What each kind of call adds at one SNP in one source: for a stranger, and for a member, who is first taken out.
 *
 * `fit` is the mean log frequency of the call's alleles, less the members' mean of that. So inbreeding does not change
 * what is expected of it, and nor does the choice of SNPs at which a sample is called. A stranger too meets the source
 * less one member, each in turn, so that both are judged by as many.
 */
export class SourceTerms {
  readonly stranger = { likelihood: new Float64Array(KINDS), fit: new Float64Array(KINDS) };
  readonly member = { likelihood: new Float64Array(KINDS), fit: new Float64Array(KINDS) };
  private readonly members = new Int32Array(KINDS);

  fill(counts: AlleleCounts, row: number, kinds: number): void {
    const { stranger, member, members } = this;
    const [called, diploids, copies2] = [counts.called[row], counts.diploids[row], counts.copies2[row]];
    members[1] = counts.heterozygotes[row];
    members[2] = counts.homozygotes2[row];
    members[0] = diploids - members[1] - members[2];
    members[4] = copies2 - members[1] - 2 * members[2];
    members[3] = called - diploids - members[4];
    const [a, b] = [counts.alleles[row] - copies2 + 0.5, copies2 + 0.5];
    let [one, two, usual] = [0, 0, 0];
    for (let kind = 0; kind < kinds; kind++) {
      stranger.likelihood[kind] = logLikelihood(kind, a, b);
      if (members[kind] === 0) continue;
      const restA = a - ONES[kind];
      const restB = b - TWOS[kind];
      const logA = Math.log(restA / (restA + restB));
      const logB = Math.log(restB / (restA + restB));
      const share = members[kind] / called;
      member.likelihood[kind] = logLikelihood(kind, restA, restB);
      member.fit[kind] = meanOfAlleles(kind, logA, logB);
      one += share * logA;
      two += share * logB;
      usual += share * member.fit[kind];
    }
    for (let kind = 0; kind < kinds; kind++) {
      stranger.fit[kind] = meanOfAlleles(kind, one, two) - usual;
      member.fit[kind] -= usual;
    }
  }
}

/** A sample's mean fit to one source, over so many calls. */
export interface Fit {
  mean: number;
  calls: number;
}

/**
 * How far a sample's fit lies from that of the source's other members, as Student's t for a new observation. The spread
 * is the members' own, so it holds whatever linkage adds. With fewer calls than is usual the variance is taken to grow
 * in proportion, which is the most that it can. Undefined where the members show no spread.
 */
export function fitStatistic(own: Fit, members: readonly Fit[]): { t: number; freedom: number } | undefined {
  const count = members.length;
  if (count < 3) return undefined;
  const usualCalls = members.reduce((total, { calls }) => total + calls, 0) / count;
  const weightOf = ({ calls }: Fit): number => Math.min(1, calls / usualCalls);
  const weight = members.reduce((total, each) => total + weightOf(each), 0);
  const centre = members.reduce((total, each) => total + weightOf(each) * each.mean, 0) / weight;
  const squares = members.reduce((total, each) => total + weightOf(each) * (each.mean - centre) ** 2, 0);
  // Members are judged by each other, which costs their spread one more degree of freedom.
  const freedom = count - 2;
  const error = Math.sqrt((squares / freedom) * (1 / weightOf(own) + 1 / weight));
  return error > 1e-12 ? { t: (own.mean - centre) / error, freedom } : undefined;
}
