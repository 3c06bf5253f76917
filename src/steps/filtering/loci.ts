/** Which SNPs lie on one sequenced tag. A chromosome is never taken for a locus, which would keep one SNP a scaffold. */
import { chromosomeKey } from '../../core/genome/chromosomes.ts';
import type { SnpColumns } from '../../core/genotypes/snp-columns.ts';
import { randomStream } from '../../core/resampling/random.ts';

export const LOCUS_GAP = 300;

/** How each rule is told to a reader. */
export const LOCUS_RULES = {
  stacks: 'the locus number of Stacks',
  dart: "DArT's clone ID",
  ipyrad: 'the locus number of ipyrad',
  distance: `chains of SNPs less than ${LOCUS_GAP} bp apart`,
};
export type LocusRule = keyof typeof LOCUS_RULES;

/** Each captures the locus. A column of Stacks has at most three digits, unlike the position in a name such as 1:12345. */
const PATTERNS: [LocusRule, 'id' | 'chrom', RegExp][] = [
  ['ipyrad', 'chrom', /^(?:locus|RAD)_(\d+)$/],
  ['stacks', 'id', /^(\d+)(?:[:_]\d{1,3}|:\d+:[+-])$/],
  ['dart', 'id', /^(\d+)(?:\||-\d+-[ACGT][/>][ACGT]$)/],
];

/** The loci of a block by its names, where all have one form, and its places for the rule of distance. */
export type BlockLoci = Pick<SnpColumns, 'chromosomes' | 'positions'> & { rule: LocusRule; numbers?: Float64Array };

export function lociOfBlock(snps: SnpColumns): BlockLoci {
  const { chromosomes, positions } = snps;
  const numbers = new Float64Array(snps.length);
  const fits = (textOf: (row: number) => string, pattern: RegExp): boolean =>
    numbers.every((_, row) => {
      numbers[row] = Number(pattern.exec(textOf(row))?.[1]);
      return numbers[row] >= 0;
    });
  const texts = { id: (row: number) => snps.ids.at(row), chrom: (row: number) => snps.chrom(row) };
  const named = PATTERNS.find(([, column, pattern]) => fits(texts[column], pattern))?.[0];
  // Early versions of Stacks name a SNP by its locus alone, and have made-up positions on a chromosome "un".
  const rule =
    named ?? (chromosomes.every(({ chrom }) => chrom === 'un') && fits(texts.id, /^(\d+)$/) ? 'stacks' : undefined);
  return rule ? { chromosomes, positions, rule, numbers } : { chromosomes, positions, rule: 'distance' };
}

export interface Loci {
  rule: LocusRule;
  count: number;
  /** For each SNP its locus, from 0. */
  ofSnp: Int32Array;
  /** Under the rule of distance, the SNPs without a position. Each is a locus of its own. */
  unplaced: number;
}

/** The blocks may be in any order along the genome. */
export function joinLoci(parts: readonly BlockLoci[], snpCount: number): Loci {
  const rule = parts.every((part) => part.rule === parts[0].rule) ? parts[0].rule : 'distance';
  const [groups, places] = [new Int32Array(snpCount), new Float64Array(snpCount)];
  const chromosomes = new Map<string, number>();
  let start = 0;
  for (const { numbers = [], positions, chromosomes: runs } of parts) {
    places.set(rule === 'distance' ? positions : numbers, start);
    for (const { chrom, first, end } of rule === 'distance' ? runs : []) {
      const key = chromosomeKey(chrom);
      if (!chromosomes.has(key)) chromosomes.set(key, chromosomes.size);
      groups.fill(chromosomes.get(key) as number, start + first, start + end);
    }
    start += positions.length;
  }
  const order = Array.from(places.keys()).sort((a, b) => groups[a] - groups[b] || places[a] - places[b]);
  const loci = { rule, count: 0, ofSnp: new Int32Array(snpCount), unplaced: 0 };
  const gap = rule === 'distance' ? LOCUS_GAP : 1;
  const isUnplaced = (snp: number): boolean => rule === 'distance' && places[snp] === 0;
  order.forEach((snp, at) => {
    const last = order[at - 1];
    if (!(groups[last] === groups[snp] && places[snp] - places[last] < gap) || isUnplaced(last)) loci.count++;
    loci.unplaced += Number(isUnplaced(snp));
    loci.ofSnp[snp] = loci.count - 1;
  });
  return loci;
}

/**
 * Sets `bit` for all but one of each locus's SNPs that fail nothing. With a seed that one is drawn; else it has the
 * fewest missing calls, then the higher minor allele frequency, and then comes first.
 */
export function keepOnePerLocus(
  failures: Uint16Array,
  bit: number,
  { ofSnp, count }: Loci,
  { missing, maf }: Record<'missing' | 'maf', Float64Array>,
  seed?: number,
): void {
  const [chosen, seen] = [new Int32Array(count), new Int32Array(count)];
  const random = seed === undefined ? undefined : randomStream(seed, 'one-per-locus');
  for (let snp = 0; snp < failures.length; snp++) {
    if (failures[snp] !== 0) continue;
    const locus = ofSnp[snp];
    const held = chosen[locus];
    if (seen[locus]++ === 0) {
      chosen[locus] = snp;
      continue;
    }
    const wins = random ? random.below(seen[locus]) === 0 : (missing[held] - missing[snp] || maf[snp] - maf[held]) > 0;
    failures[wins ? held : snp] = bit;
    if (wins) chosen[locus] = snp;
  }
}
