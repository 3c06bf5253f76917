/** Sex chromosomes that go by a number, on which one sex has no heterozygotes, and single SNPs that follow the sex. */
import { type AlleleCounts, alleleCounter } from '../../core/genotypes/allele-counts.kernel.ts';
import type { Block } from '../../core/genotypes/block.ts';
import { roleOf } from '../../core/genotypes/sample-columns.ts';
import { type Sex, sampleTable } from '../../core/genotypes/sample-table.ts';
import type { SnpColumns } from '../../core/genotypes/snp-columns.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import { ENOUGH_OF_A_SEX, FEWEST_OF_A_SEX, sexLinkage, sexTests } from '../filtering/sex-linked.ts';
import { contradictedSexes, NEXT_TO_NONE } from './wrong-sex.ts';

const SEXES: Sex[] = ['female', 'male'];
/** Chance, or a run of homozygosity, can explain the lack of fewer. */
const FEWEST_EXPECTED = 50;
const FEWEST_SAMPLES = 4;

export interface SexLinkage {
  snps: SnpColumns;
  /** Of the females, and of the males. */
  counts: AlleleCounts[];
  /** Whether there are so many of each that finding no single SNP means something. */
  hasPower: boolean;
  /** For each sex that has a single copy of some. */
  chromosomes: { sex: Sex; samples: number; names: string[] }[];
  /** Of the SNPs that lie elsewhere. */
  count: number;
  shareOfSnps: number;
  /** 1 for each SNP of either kind. */
  flags: Uint8Array;
  /** The samples whose markers are those of the other sex, with the sex that they were given. It counts only when asked. */
  contradicted(): Map<number, Sex>;
}

function chromosomesWithoutHeterozygotes(
  { snps }: Block,
  { diploids, heterozygotes, homozygotes2 }: AlleleCounts,
): string[] {
  const totals = new Map<string, { seen: number; expected: number }>();
  const all = { seen: 0, expected: 0 };
  for (const { chrom, first, end } of snps.chromosomes) {
    const own = totals.get(chrom) ?? { seen: 0, expected: 0 };
    totals.set(chrom, own);
    for (let snp = first; snp < end; snp++) {
      const alleles = 2 * diploids[snp];
      const copies = 2 * homozygotes2[snp] + heterozygotes[snp];
      const expected = alleles > 0 ? (copies * (alleles - copies)) / (alleles - 1) : 0;
      own.seen += heterozygotes[snp];
      own.expected += expected;
      all.seen += heterozygotes[snp];
      all.expected += expected;
    }
  }
  // Set against all other calls, since inbred lines lack heterozygotes everywhere.
  return [...totals].flatMap(([chrom, own]) => {
    const usual = (own.expected * (all.seen - own.seen)) / (all.expected - own.expected);
    return usual >= FEWEST_EXPECTED && own.seen < NEXT_TO_NONE * usual ? chrom : [];
  });
}

export function findSexLinkage(screen: Block, dataset: Dataset): SexLinkage | undefined {
  // The table of thousands of samples takes a short job too long to make for nothing.
  const titles = Object.keys(dataset.samples.find(({ columns }) => columns)?.columns ?? {});
  const hasPedigree = dataset.samples.some(({ pedigree }) => pedigree && pedigree.sex !== '0');
  if (!hasPedigree && !titles.some((title) => roleOf(title) === 'sex')) return undefined;
  const ofSample = sampleTable(dataset).sex();
  const groups = SEXES.map((sex) => [...ofSample.keys()].filter((sample) => ofSample[sample] === sex));
  if (groups.every(({ length }) => length < FEWEST_SAMPLES)) return undefined;
  const counts = alleleCounter(groups)(screen);
  const chromosomes = SEXES.map((sex, at) => ({
    sex,
    samples: groups[at].length,
    names: chromosomesWithoutHeterozygotes(screen, counts[at]),
  })).filter(({ samples, names }) => samples >= FEWEST_SAMPLES && names.length > 0);
  const fewest = Math.min(...groups.map(({ length }) => length));
  const hasPower = fewest >= ENOUGH_OF_A_SEX;
  const flags =
    fewest >= FEWEST_OF_A_SEX
      ? sexLinkage(sexTests(counts)).classes.map((each) => +(each > 0))
      : new Uint8Array(screen.snps.length);
  const whole = new Set(chromosomes.flatMap(({ names }) => names));
  let count = 0;
  for (const { chrom, first, end } of screen.snps.chromosomes) {
    if (whole.has(chrom)) flags.fill(1, first, end);
    else for (let snp = first; snp < end; snp++) count += flags[snp];
  }
  let found: Map<number, Sex> | undefined;
  const contradicted = (): Map<number, Sex> => {
    found ??= new Map(
      contradictedSexes(screen, groups, counts, flags).flatMap((samples, at) =>
        samples.map((sample) => [sample, SEXES[at]] as const),
      ),
    );
    return found;
  };
  return {
    snps: screen.snps,
    counts,
    hasPower,
    chromosomes,
    count,
    shareOfSnps: count / flags.length,
    flags,
    contradicted,
  };
}
