import type { Cells } from '../../../core/formats/writing/call-text.kernel.ts';
import type { ByteSink } from '../../../core/formats/writing/writer.ts';
import { counted } from '../../../core/text/phrases.ts';
import { shortNames } from '../../../core/text/short-names.ts';
import { alleleNumbers, command, lines, NUMBERS_ARE_BASES, pathOf, SetRows, titleOf } from '../layout.ts';
import type { ExportSet, Listing, Remark, Target } from '../target.ts';

/** A line that is just this word starts a population. */
const NAME_RULES = { forbidden: /,/g, badStart: /^pop$/i };

const LAST_SAMPLE: Remark = {
  label: 'Note',
  describe: () => 'Genepop calls each population after its last sample; the key file lists those names.',
};

const NO_DOTS: Remark = {
  label: 'Note',
  describe: (n) => `The .gen file has underscores for the dots in ${counted(n, 'SNP name')}, which adegenet refuses.`,
};

const ONLY_DIPLOIDS: Remark = {
  label: 'Note',
  describe: () => "There is no .gen file, since adegenet's read.genepop takes only diploids.",
};

/** Two digits an allele; so two in all are a haploid call. */
function genotypeCells(allele1: string, allele2: string, isHaploid: boolean): Cells {
  const [one, two] = alleleNumbers(allele1, allele2).map((number) => `0${number}`);
  if (isHaploid) return { a: ` ${one}`, h: ' 00', b: ` ${two}`, missing: ' 00' };
  return { a: ` ${one}${one}`, h: ` ${one}${two}`, b: ` ${two}${two}`, missing: ' 0000' };
}

/** adegenet names an allele LOCUS.ALLELE, and so takes no dot in a locus. */
function namesForAdegenet(set: ExportSet, loci: readonly string[]): string[] {
  const shorts = shortNames(loci, { forbidden: /\./g });
  const changed = [...loci.keys()].filter((locus) => loci[locus] !== shorts[locus]);
  const [names, renamed] = [loci, shorts].map((all) => changed.map((locus) => all[locus]));
  set.renameFor({ target: 'adegenet', kind: 'snp', names, shorts: renamed });
  set.remark(NO_DOTS, changed.length);
  return shorts;
}

export default {
  program: 'Genepop',
  files: { '.genepop.txt': 'the genotypes', '.gen': 'the same, for adegenet' },
  names: { sample: NAME_RULES, snp: NAME_RULES },
  order: 'input',
  groupsSamples: true,
  keepsHaploid: ({ ploidy }) => ploidy === 'haploid',
  haploidAdvice: 'Export the haploid and the diploid calls apart, with --chr or --keep.',
  open(set) {
    const { samples } = set;
    const isHaploid = set.ploidy === 'haploid';
    const rows = new SetRows(set);
    const loci: string[] = [];
    return {
      add(block) {
        for (const id of block.snps.ids.all()) loci.push(id);
        return rows.add(block);
      },
      async finish() {
        const started = (ending: string, names: readonly string[]): ByteSink => {
          const file = set.create(ending);
          file.write(lines([`${titleOf(set)}: ${NUMBERS_ARE_BASES}`, ...names]));
          return file;
        };
        const files = [started('.genepop.txt', loci)];
        if (isHaploid) set.remark(ONLY_DIPLOIDS);
        else files.push(started('.gen', namesForAdegenet(set, loci)));
        const file: ByteSink = {
          write(content) {
            for (const each of files) each.write(content);
          },
        };
        const writeCalls = rows.callWriter((one, two) => genotypeCells(one, two, isHaploid));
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
