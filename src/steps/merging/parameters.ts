import type { Parameters } from '../../framework/parameters.ts';
import type { Output } from '../../framework/tool-outputs.ts';

/** `shared` and `merge` have these. */
export const matchParameters = {
  match: {
    kind: 'choice',
    choices: ['id', 'pos', 'both'],
    default: 'both',
    label: 'Match SNPs by',
    help: 'Match the SNPs of the files by ID, by chromosome and position, or by both. Position alone counts where a SNP has no ID.',
  },
  ambiguous: {
    kind: 'choice',
    choices: ['keep', 'drop'],
    default: 'keep',
    label: 'A/T and C/G SNPs',
    help: 'What to do with A/T and C/G SNPs, whose alleles cannot show their strand. Drop them if the files may differ in strand.',
  },
} as const satisfies Parameters;

export const LOCI: Output = {
  ending: '.loci.tsv',
  kind: 'table',
  large: true,
  about: 'what became of each locus',
  help: 'snp chrom pos status: shared, swapped, flipped, absent, moved, mismatch or ambiguous',
};
