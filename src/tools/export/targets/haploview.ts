import { writePed } from '../../../core/formats/ped/write.ts';
import { command, lines, pathOf, SetRows } from '../layout.ts';
import type { ExportSample, Listing, Remark, Target } from '../target.ts';

const NAME_RULES = { forbidden: /"/g, badStart: /^#|^0$/ };

const DEFAULT_FILTERS: Remark = {
  label: 'Note',
  describe: () =>
    'Unless told otherwise, Haploview skips samples over 50% missing, SNPs under 75% called and pairs over 500 kb apart.',
};

/** Children whose two parents are both here form a family with them, named after its first member. Others stand alone. */
function pedigreeColumns(samples: readonly ExportSample[]): string[][] {
  const indexes = new Map(samples.map(({ pedigree }, index) => [`${pedigree?.family} ${pedigree?.individual}`, index]));
  const parents = samples.map(({ pedigree }) => {
    const found = [pedigree?.father, pedigree?.mother].map((id) =>
      id && id !== '0' ? indexes.get(`${pedigree?.family} ${id}`) : undefined,
    );
    return found.every((index) => index !== undefined) ? found : [];
  });
  const related = new Set(parents.flatMap((pair, child) => (pair.length > 0 ? [child, ...pair] : [])));
  const families = new Map<string | undefined, string>();
  const code = (value = ''): string => (value === '1' || value === '2' ? value : '0');
  return samples.map(({ name, pedigree, sex }, sample) => {
    if (related.has(sample) && !families.has(pedigree?.family)) families.set(pedigree?.family, name);
    const family = related.has(sample) ? (families.get(pedigree?.family) as string) : name;
    const [father = '0', mother = '0'] = parents[sample].map((parent) => samples[parent].name);
    return [family, name, father, mother, code(sex), code(pedigree?.phenotype)];
  });
}

export default {
  program: 'Haploview',
  files: { '.haploview.ped': 'the genotypes', '.haploview.info': 'their SNPs' },
  names: { sample: NAME_RULES, snp: NAME_RULES },
  order: 'chromosome',
  takesAllele: (allele) => /^[ACGT1-4]$/.test(allele),
  positions: 'needed',
  open(set) {
    const [ped, info] = [set.create('.haploview.ped'), set.create('.haploview.info')];
    const rows = new SetRows(set);
    return {
      add(block) {
        info.write(lines(Array.from(block.snps, ({ id, pos }) => `${id} ${pos}`)));
        return rows.add(block);
      },
      async finish() {
        await writePed(ped, rows, pedigreeColumns(set.samples));
        set.remark(DEFAULT_FILTERS);
        const files = ['-pedfile', pathOf(set, '.haploview.ped'), '-info', pathOf(set, '.haploview.info')];
        return command('java', '-jar', 'Haploview.jar', ...files);
      },
    };
  },
} satisfies Target;

export const listing: Listing = { label: 'Haploview', about: 'LD plots and blocks', helpRank: 5, menuRank: 10 };
