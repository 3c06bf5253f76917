import type { Cells } from '../../../core/formats/writing/call-text.kernel.ts';
import { alleleNumbers, command, lines, pathOf, SetRows, titleOf } from '../layout.ts';
import type { Listing, Remark, Target } from '../target.ts';

/** A line that is just this word starts a population. */
const NAME_RULES = { forbidden: /,/g, badStart: /^pop$/i };

const LAST_SAMPLE: Remark = {
  label: 'Note',
  describe: () => 'Genepop calls each population after its last sample; the key file lists those names.',
};

/** Two digits an allele: fewer would be read as haploid. */
function genotypeCells(allele1: string, allele2: string): Cells {
  const [one, two] = alleleNumbers(allele1, allele2).map((number) => `0${number}`);
  return { a: ` ${one}${one}`, h: ` ${one}${two}`, b: ` ${two}${two}`, missing: ' 0000' };
}

export default {
  program: 'Genepop',
  files: { '.genepop.txt': 'the genotypes' },
  names: { sample: NAME_RULES, snp: NAME_RULES },
  order: 'input',
  groupsSamples: true,
  open(set) {
    const { samples } = set;
    const file = set.create('.genepop.txt');
    const rows = new SetRows(set);
    file.write(lines([titleOf(set)]));
    return {
      add(block) {
        file.write(lines(block.snps.ids.all()));
        return rows.add(block);
      },
      async finish() {
        const writeCalls = rows.callWriter(genotypeCells);
        await rows.write(file, (text, sample, row) => {
          const { name, population } = samples[sample];
          if (population !== samples[sample - 1]?.population) text.text('Pop\n');
          writeCalls(text.text(`${name} ,`), row);
          text.newline();
        });
        if (set.labelled) {
          const lastNames = new Map(samples.map(({ name, population }) => [population.fullName, name]));
          set.rename('pop', [...lastNames.keys()], [...lastNames.values()]);
          set.remark(LAST_SAMPLE);
        }
        return command('Genepop', `InputFile=${pathOf(set, '.genepop.txt')}`);
      },
    };
  },
} satisfies Target;

export const listing: Listing = {
  label: 'Genepop',
  about: 'exact tests; also read by many R packages',
  helpRank: 11,
  menuRank: 7,
};
