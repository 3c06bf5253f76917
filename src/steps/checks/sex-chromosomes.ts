/** Finds sex chromosomes that go by a number: on them, one sex has no heterozygotes. */
import { isNonAutosome } from '../../core/genome/chromosomes.ts';
import { alleleCounter } from '../../core/genotypes/allele-counts.kernel.ts';
import type { Block } from '../../core/genotypes/block.ts';
import type { Sample } from '../../core/genotypes/samples.ts';
import { counted, firstFew, grouped } from '../../core/text/phrases.ts';
import type { Job } from '../../jobs/job.ts';

/** In the order of their codes in a .fam, 1 and 2. */
const SEXES = ['male', 'female'];
/** Chance, or a run of homozygosity, can explain the lack of fewer. */
const FEWEST_EXPECTED = 50;
const FEWEST_SAMPLES = 4;
/** A share of the usual rate. It leaves room for wrong calls and for a pseudoautosomal region. */
const NEXT_TO_NONE = 0.15;

interface Heterozygotes {
  seen: number;
  expected: number;
}

/** By chromosome, for each sex. */
export type HeterozygotesBySex = Map<string, Heterozygotes[]>;

/** The males and the females; undefined where too few have a sex for the check. */
export function sexesOf(samples: readonly Sample[]): number[][] | undefined {
  const sexes = SEXES.map((_, sex) => [...samples.keys()].filter((at) => samples[at].pedigree?.sex === `${sex + 1}`));
  return sexes.some(({ length }) => length >= FEWEST_SAMPLES) ? sexes : undefined;
}

function entryOf(totals: HeterozygotesBySex, chrom: string): Heterozygotes[] {
  const entry = totals.get(chrom) ?? SEXES.map(() => ({ seen: 0, expected: 0 }));
  totals.set(chrom, entry);
  return entry;
}

export function heterozygotesBySex(sexes: number[][]): (block: Block) => HeterozygotesBySex {
  const count = alleleCounter(sexes);
  return (block) => {
    const part: HeterozygotesBySex = new Map();
    count(block).forEach(({ diploids, heterozygotes, homozygotes2 }, sex) => {
      for (const { chrom, first, end } of block.snps.chromosomes) {
        const sums = entryOf(part, chrom)[sex];
        for (let snp = first; snp < end; snp++) {
          const [alleles, copies] = [2 * diploids[snp], 2 * homozygotes2[snp] + heterozygotes[snp]];
          sums.seen += heterozygotes[snp];
          if (alleles > 0) sums.expected += (copies * (alleles - copies)) / (alleles - 1);
        }
      }
    });
    return part;
  };
}

export function addHeterozygotesBySex(totals: HeterozygotesBySex, part: HeterozygotesBySex | undefined): void {
  for (const [chrom, sexes] of part ?? []) {
    entryOf(totals, chrom).forEach((sums, sex) => {
      sums.seen += sexes[sex].seen;
      sums.expected += sexes[sex].expected;
    });
  }
}

/** Chromosomes named X, Y and the like are left to the warning that their names draw. */
export function checkSexChromosomes(job: Pick<Job, 'check'>, sexes: number[][], totals: HeterozygotesBySex): void {
  const all = [...totals.values()].flat();
  const [seen, expected] = (['seen', 'expected'] as const).map((key) => all.reduce((sum, each) => sum + each[key], 0));
  // Set against all other calls, since inbred lines lack heterozygotes everywhere.
  const lacks = (own: Heterozygotes): boolean => {
    const usual = (own.expected * (seen - own.seen)) / (expected - own.expected);
    return usual >= FEWEST_EXPECTED && own.seen < NEXT_TO_NONE * usual;
  };
  sexes.forEach(({ length }, sex) => {
    const found = [...totals].filter(([chrom, sums]) => !isNonAutosome(chrom) && lacks(sums[sex]));
    if (found.length === 0 || length < FEWEST_SAMPLES) return;
    const names = found.map(([chrom]) => chrom);
    const calls = found.reduce((sum, [, sums]) => sum + sums[sex].seen, 0);
    const amount = calls === 0 ? 'no heterozygous call' : `next to no heterozygous calls (${grouped(calls)})`;
    job.check({
      code: 'sex-chromosomes',
      level: 'warning',
      seen: `The ${counted(length, SEXES[sex])} have ${amount} on chromosome ${firstFew(names, 5)}, as on a sex chromosome.`,
      effect: 'Their single copy is read as two, which raises fis and f, fails HWE tests and adds noise to FST.',
      advice: names.length > 5 ? 'Leave them out with --not-chr.' : `Give --not-chr ${names.join(',')}.`,
    });
  });
}
