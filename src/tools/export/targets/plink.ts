import { max } from 'd3-array';
import { writePed } from '../../../core/formats/ped/write.ts';
import { noteFarPositions } from '../../../core/formats/plink/write-fields.ts';
import { isKnown } from '../../../core/formats/writing/alleles.ts';
import { chromosomeKey } from '../../../core/genome/chromosomes.ts';
import { shortNames } from '../../../core/text/short-names.ts';
import { chromosomeNumber, command, lines, PLINK_NAMES, pathOf, pedigreeColumns, SetRows } from '../layout.ts';
import type { Listing, Target } from '../target.ts';

const HUMAN_AUTOSOMES = 22;
/** The most that --chr-set takes. */
const MOST_AUTOSOMES = 95;

/** PLINK refuses a number above its last chromosome or of three digits, and takes 01 for 1. */
function chromosomeNames(chromosomes: readonly string[]): string[] {
  const numbers = new Set<number>();
  const names = chromosomes.map((chrom) => {
    const number = chromosomeNumber(chrom);
    if (number === undefined) return chrom;
    if (number > MOST_AUTOSOMES || chromosomeKey(chrom).length > 2 || numbers.has(number)) return `contig${chrom}`;
    numbers.add(number);
    return chrom;
  });
  return shortNames(names, { badStart: /^#/ });
}

function chromosomeFlags(names: readonly string[]): (string | number)[] {
  const highest = max(names, chromosomeNumber) ?? 0;
  const isExtra = (name: string): boolean => !/^(\d+|X|Y|XY|MT)$/.test(chromosomeKey(name));
  return [
    ...(highest > HUMAN_AUTOSOMES ? ['--chr-set', highest] : []),
    ...(names.some(isExtra) ? ['--allow-extra-chr'] : []),
  ];
}

export default {
  program: 'PLINK',
  files: { '.ped': 'the genotypes', '.map': 'their SNPs', '.clst': 'the populations, for --within' },
  names: { sample: PLINK_NAMES, pop: PLINK_NAMES, snp: {} },
  order: 'genome',
  takesAllele: isKnown,
  takesCentimorgans: true,
  open(set) {
    const fullNames = set.chromosomes.map(({ chrom }) => chrom);
    const names = chromosomeNames(fullNames);
    const nameOf = new Map(fullNames.map((chrom, index) => [chrom, names[index]]));
    set.rename('chrom', fullNames, names);
    const [ped, map] = [set.create('.ped'), set.create('.map')];
    const rows = new SetRows(set);
    return {
      add(block) {
        map.write(
          lines(
            Array.from(block.snps, (snp) => `${nameOf.get(snp.chrom)} ${snp.id} ${snp.centimorgans ?? 0} ${snp.pos}`),
          ),
        );
        noteFarPositions(block.snps, set.changes);
        return rows.add(block);
      },
      async finish() {
        const leading = pedigreeColumns(set);
        await writePed(ped, rows, leading);
        const clusters = leading.map(
          ([family, individual], sample) => `${family} ${individual} ${set.samples[sample].population.name}`,
        );
        set.create('.clst').write(lines(clusters));
        const stem = pathOf(set, '');
        const within = set.labelled ? ['--within', pathOf(set, '.clst')] : [];
        return command('plink', '--file', stem, ...chromosomeFlags(names), ...within, '--freq', '--out', stem);
      },
    };
  },
} satisfies Target;

export const listing: Listing = { label: 'PLINK', about: '.ped and .map, with clusters', helpRank: 8, menuRank: 4 };
