import { gzipSync } from 'node:zlib';
import { callCounter } from '../../../core/genotypes/counts.kernel.ts';
import { CALL_A, CALL_B, CALL_H } from '../../../core/genotypes/packing.ts';
import { ByteWriter } from '../../../core/text/byte-writer.ts';
import { counted } from '../../../core/text/phrases.ts';
import { command, pathOf } from '../layout.ts';
import type { Listing, Remark, Target } from '../target.ts';

const SPACE = 32;
const COMMA = 44;
/** The text is compressed in members of this size, so that the bytes do not depend on how the input was cut. */
const MEMBER_BYTES = 1 << 22;

const UNCALLED: Remark = {
  label: 'Warning',
  describe: (n) =>
    `${counted(n, 'SNP has', 'SNPs have')} no call in some population, which TreeMix warns of. ` +
    'peas filter --geno 0.9 --each-pop removes such SNPs.',
};

export default {
  program: 'TreeMix',
  files: { '.treemix.gz': 'the allele counts of each population' },
  // The results are Newick trees.
  names: { pop: { forbidden: /[(),:;]/g } },
  order: 'genome',
  groupsSamples: true,
  refuse: ({ populations }) =>
    populations.length < 2
      ? { problem: 'TreeMix compares populations, and there is only one. Name them with --pops.' }
      : undefined,
  open(set) {
    const { samples, populations } = set;
    const countCalls = callCounter(
      populations.map((population) =>
        samples.flatMap((sample, index) => (sample.population === population ? [index] : [])),
      ),
    );
    const file = set.create('.treemix.gz');
    const text = new ByteWriter().text(`${populations.map(({ name }) => name).join(' ')}\n`);
    return {
      add(block) {
        const counts = countCalls(block);
        for (let at = 0; at < counts.length; ) {
          if (text.length >= MEMBER_BYTES) file.write(gzipSync(text.take()));
          let isUncalled = false;
          for (let population = 0; population < populations.length; population++, at += 4) {
            const [one, two] = [
              2 * counts[at + CALL_A] + counts[at + CALL_H],
              2 * counts[at + CALL_B] + counts[at + CALL_H],
            ];
            isUncalled ||= one + two === 0;
            if (population > 0) text.byte(SPACE);
            text.integer(one).byte(COMMA).integer(two);
          }
          text.newline();
          if (isUncalled) set.remark(UNCALLED);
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
};
