import type { Format } from '../format.ts';

export default {
  name: 'genalex',
  title: 'GenAlEx',
  manual: { files: 'A GenAlEx sheet, codominant or haploid', allele1: 'The commoner allele' },
  endings: ['.csv', '.xlsx'],
  holds: { populations: true },
  flags: ['inCoding', 'inMissing'],
  text: { evidence: 'header' },
} satisfies Format;
