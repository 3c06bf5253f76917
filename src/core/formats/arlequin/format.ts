import type { Format } from '../format.ts';

export default {
  name: 'arlequin',
  title: 'Arlequin',
  manual: { files: 'An Arlequin project (`.arp`) of SNPs, as `STANDARD` or `DNA`', allele1: 'The commoner allele' },
  endings: ['.arp'],
  holds: { phase: true, populations: true },
  flags: ['inCoding', 'inMissing'],
  text: { evidence: 'signature', recognise: ({ lines }) => lines.some(({ text }) => /^\[Profile\]/i.test(text)) },
} satisfies Format;
