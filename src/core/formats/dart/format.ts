import type { Format } from '../format.ts';

export default {
  name: 'dart',
  title: 'DArT',
  manual: {
    files: 'A DArTseq SNP report, whole or trimmed, with one or two rows a SNP',
    allele1: 'The reference allele',
  },
  endings: ['.csv'],
  holds: {},
  flags: ['inCoding'],
  text: { evidence: 'signature' },
} satisfies Format;
