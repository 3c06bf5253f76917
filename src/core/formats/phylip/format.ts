import type { Format } from '../format.ts';

/** The numbers of sequences and of sites. */
export const FIRST_LINE = /^(\d{1,7})\s+(\d{1,10})(\s+[IS])?$/i;

export default {
  name: 'phylip',
  title: 'PHYLIP',
  manual: { files: 'An alignment of SNPs, with IUPAC letters for heterozygotes', allele1: 'The commoner allele' },
  endings: ['.phy', '.phylip', '.snps'],
  holds: {},
  text: {
    evidence: 'header',
    recognise: ({ lines: [first, second] }) =>
      FIRST_LINE.test(first?.text) && /^\S.*[ACGTRYSWKMN?-]$/i.test(second?.text ?? ''),
  },
} satisfies Format;
