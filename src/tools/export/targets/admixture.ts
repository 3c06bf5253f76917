import { BED_MAGIC } from '../../../core/formats/bed/open.ts';
import { bedEncoder } from '../../../core/formats/bed/write.ts';
import { chromosomeNumber, clusterCount, command, lines, PLINK_NAMES, pathOf, pedigreeColumns } from '../layout.ts';
import { uncalledSamples } from '../record.ts';
import type { Listing, Target } from '../target.ts';

/** ADMIXTURE takes only whole numbers. Numbered chromosomes keep theirs, and the others get those that follow. */
function chromosomeNumbers(chromosomes: readonly string[]): string[] {
  const taken = new Set<number>();
  const kept = chromosomes
    .map(chromosomeNumber)
    .map((number) =>
      number !== undefined && number < 2 ** 30 && taken.size < taken.add(number).size ? number : undefined,
    );
  let highest = kept.reduce<number>((most, number) => Math.max(most, number ?? 0), 0);
  return kept.map((number) => String(number ?? ++highest));
}

export default {
  program: 'ADMIXTURE',
  files: { '.bed': 'the genotypes', '.bim': 'their SNPs', '.fam': 'their samples, in the order of the .Q file' },
  names: { sample: PLINK_NAMES, pop: PLINK_NAMES },
  order: 'genome',
  needsCalls: true,
  keepsHaploid: ({ ploidy }) => ploidy === 'haploid',
  haploidAdvice: 'Leave out the haploid chromosomes, as with --autosomes.',
  open(set) {
    const names = set.chromosomes.map(({ chrom }) => chrom);
    const numbers = chromosomeNumbers(names);
    const numberOf = new Map(names.map((chrom, index) => [chrom, numbers[index]]));
    set.rename('chrom', names, numbers);
    const files = [set.create('.bed'), set.create('.bim')];
    const [encode, uncalled] = [bedEncoder(), uncalledSamples(set, 'ADMIXTURE')];
    files[0].write(BED_MAGIC);
    return {
      add(block) {
        const snps = block.snps.withChromosomeNames((chrom) => numberOf.get(chrom) as string);
        for (const [index, part] of encode({ ...block, snps }, set.changes).entries()) files[index].write(part);
        uncalled.add(block);
        return undefined;
      },
      async finish() {
        set.create('.fam').write(lines(pedigreeColumns(set).map((cells) => cells.join('\t'))));
        uncalled.report();
        const haploid = set.ploidy === 'haploid' ? ['--haploid=*'] : [];
        return command('admixture', '--cv', ...haploid, pathOf(set, '.bed'), clusterCount(set));
      },
    };
  },
} satisfies Target;

export const listing: Listing = {
  label: 'ADMIXTURE',
  about: 'ancestry of individuals, from a .bed',
  unlinked: true,
  menuRank: 1.5,
};
