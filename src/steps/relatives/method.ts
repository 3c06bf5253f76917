/** The robust kinship estimator of KING, between families (Manichaikul et al. 2010), and the degrees that it implies. */

export type Degree = 'duplicate' | 'parent-child' | 'siblings' | 'second' | 'third' | 'none';

/** Midway, on a log scale, between the kinship of each degree and that of the next. */
export const LOWEST_KINSHIP = { duplicate: 0.354, first: 0.177, second: 0.0884, third: 0.0442 } as const;

/** With so many common SNPs, a degree's limit lies some four standard errors from 0. */
export const SNPS_NEEDED: Record<Degree, number> = {
  duplicate: 125,
  'parent-child': 500,
  siblings: 500,
  second: 2000,
  third: 8000,
  none: 0,
};

export interface Pair {
  /** The earlier sample, and the later. */
  first: number;
  second: number;
  /** Called in both. */
  snps: number;
  /** The share of those SNPs at which the two are opposite homozygotes. */
  ibs0: number;
  /** NaN where one of the two has no heterozygous call. */
  kinship: number;
  /** Allele-sharing distance: the mean of |g1 - g2| / 2. */
  distance: number;
}

export const PAIR_FIELDS = 6;

/** Many pairs are held as plain numbers, in the order of the fields. */
export function pairAt(pairs: Float64Array, index: number): Pair {
  const at = index * PAIR_FIELDS;
  const [first, second, snps] = [pairs[at], pairs[at + 1], pairs[at + 2]];
  return { first, second, snps, ibs0: pairs[at + 3], kinship: pairs[at + 4], distance: pairs[at + 5] };
}

/** All four are numbers of SNPs that are called in both samples. */
export function kinshipOf(opposite: number, heterozygous1: number, heterozygous2: number, shared: number): number {
  const fewer = Math.min(heterozygous1, heterozygous2);
  return fewer === 0 ? Number.NaN : 0.5 - (4 * opposite + heterozygous1 + heterozygous2 - 2 * shared) / (4 * fewer);
}

/** What two unrelated members of one outbred population with the data's allele frequencies would show, per SNP. */
export interface Expectation {
  /** The mean of 2pq, which is also the distance between two unrelated inbred lines. */
  heterozygosity: number;
  /** The mean of 2p²q². */
  ibs0: number;
}

export function expectationOf(frequencies: Float64Array): Expectation {
  let [heterozygosity, ibs0] = [0, 0];
  for (let snp = 0; snp < frequencies.length; snp++) {
    const product = frequencies[snp] * (1 - frequencies[snp]);
    heterozygosity += 2 * product;
    ibs0 += 2 * product * product;
  }
  return { heterozygosity: heterozygosity / frequencies.length, ibs0: ibs0 / frequencies.length };
}

/** The estimator divides by heterozygosity, and is mostly noise in a sample with less than this share of the expected. */
const INBRED_SHARE = 0.25;
/** Inbred lines are taken for one line when they differ by less than this share of what unrelated lines do. */
const SAME_LINE_SHARE = 0.05;
/** Siblings have no allele by descent at a quarter of their SNPs, and parent and child at none. */
const PARENT_CHILD_SHARE = 0.1;
/** Errors do not make two copies of one individual differ at so many calls. Inbred siblings may, at a high kinship. */
export const MOST_DIFFERING = 0.1;

export function isInbred(heterozygous: number, called: number, expected: Expectation): boolean {
  return called > 0 && heterozygous < INBRED_SHARE * expected.heterozygosity * called;
}

export function isSameLine(distance: number, expected: Expectation): boolean {
  return distance < SAME_LINE_SHARE * expected.heterozygosity;
}

/** A duplicate by allele sharing alone. */
export function isNearlyIdentical({ kinship }: Pair, degree: Degree | null): boolean {
  return degree === 'duplicate' && !(kinship > LOWEST_KINSHIP.duplicate);
}

/** Null where neither kinship nor allele sharing can tell. `inbred` says how many of the two samples are. */
export function degreeOf({ kinship, ibs0, distance }: Pair, inbred: number, expected: Expectation): Degree | null {
  if (kinship > LOWEST_KINSHIP.duplicate && 2 * distance - ibs0 < MOST_DIFFERING) return 'duplicate';
  if (inbred === 2 && isSameLine(distance, expected)) return 'duplicate';
  if (kinship > LOWEST_KINSHIP.first) return ibs0 < PARENT_CHILD_SHARE * expected.ibs0 ? 'parent-child' : 'siblings';
  if (kinship > LOWEST_KINSHIP.second) return 'second';
  if (kinship > LOWEST_KINSHIP.third) return 'third';
  return inbred > 0 || Number.isNaN(kinship) ? null : 'none';
}

/** While there is a sample with exactly one relative, the first such loses it; otherwise the first with the most goes. */
function dropGreedily(relatives: readonly number[][]): Set<number> {
  const left = Int32Array.from(relatives, ({ length }) => length);
  const dropped = new Set<number>();
  for (;;) {
    const single = left.indexOf(1);
    let sample = single < 0 ? 0 : (relatives[single].find((relative) => left[relative] > 0) as number);
    for (let other = 1; single < 0 && other < left.length; other++) if (left[other] > left[sample]) sample = other;
    if (left[sample] === 0) return dropped;
    left[sample] = 0;
    for (const relative of relatives[sample]) if (left[relative] > 0) left[relative]--;
    dropped.add(sample);
  }
}

/**
 * The samples to drop so that none of the pairs is left, in ascending order. They are those that PLINK 2 drops, but
 * that of two duplicates the one of greater `worth` stays.
 */
export function samplesToDrop(
  worth: ArrayLike<number>,
  pairs: Iterable<Pair>,
  isDuplicate: (pair: Pair) => boolean,
): number[] {
  const relatives = Array.from(worth, (): number[] => []);
  const copies: number[][] = [];
  for (const pair of pairs) {
    const { first, second } = pair;
    relatives[first].push(second);
    relatives[second].push(first);
    if (worth[first] !== worth[second] && isDuplicate(pair))
      copies.push(worth[first] > worth[second] ? [first, second] : [second, first]);
  }
  const dropped = dropGreedily(relatives);
  for (const [better, worse] of copies.sort(([a], [b]) => worth[b] - worth[a])) {
    if (!dropped.has(better) || relatives[better].some((other) => other !== worse && !dropped.has(other))) continue;
    dropped.delete(better);
    dropped.add(worse);
  }
  return [...dropped].sort((a, b) => a - b);
}
