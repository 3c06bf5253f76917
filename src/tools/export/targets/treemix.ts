import { gzipSync } from 'node:zlib';
import { ByteWriter } from '../../../core/text/byte-writer.ts';
import { counted } from '../../../core/text/phrases.ts';
import { command, pathOf } from '../layout.ts';
import { comparingPopulations, populationCounter } from '../population-counts.ts';
import type { Caution, Listing, Target } from '../target.ts';

const SPACE = 32;
const COMMA = 44;
/** The text is compressed in members of this size, so that the bytes do not depend on how the input was cut. */
const MEMBER_BYTES = 1 << 22;

const UNCALLED: Caution = (n) => ({
  code: 'export-limit',
  level: 'warning',
  seen: `${counted(n, 'SNP has', 'SNPs have')} no call in some population, which TreeMix warns of.`,
  advice: 'peas filter --geno 0.9 --each-pop removes such SNPs.',
});

const TWO_POPULATIONS: Caution = () => ({
  code: 'export-limit',
  level: 'warning',
  seen: 'TreeMix needs three populations, and there are two.',
  effect: 'It crashes on this file.',
  advice: 'Add a third, such as an outgroup.',
});

export default {
  ...comparingPopulations('TreeMix'),
  files: { '.treemix.gz': 'the allele counts of each population' },
  // The results are Newick trees.
  names: { pop: { forbidden: /[(),:;]/g } },
  order: 'genome',
  open(set) {
    const { populations } = set;
    const countAlleles = populationCounter(set);
    if (populations.length === 2) set.caution(TWO_POPULATIONS);
    const file = set.create('.treemix.gz');
    const text = new ByteWriter().text(`${populations.map(({ name }) => name).join(' ')}\n`);
    return {
      add(block) {
        const counts = countAlleles(block);
        for (let row = 0; row < block.snps.length; row++) {
          if (text.length >= MEMBER_BYTES) file.write(gzipSync(text.take()));
          let isUncalled = false;
          for (let population = 0; population < populations.length; population++) {
            const { alleles, copies2 } = counts[population];
            isUncalled ||= alleles[row] === 0;
            if (population > 0) text.byte(SPACE);
            text.integer(alleles[row] - copies2[row]).byte(COMMA);
            text.integer(copies2[row]);
          }
          text.newline();
          if (isUncalled) set.caution(UNCALLED);
        }
        return undefined;
      },
      async finish() {
        file.write(gzipSync(text.take()));
        return command('treemix', '-i', pathOf(set, '.treemix.gz'), '-o', pathOf(set, ''));
      },
    };
  },
} satisfies Target;

export const listing: Listing = {
  label: 'TreeMix',
  about: 'population trees with migration',
  helpRank: 10,
  menuRank: 5,
  comparesPopulations: true,
};
