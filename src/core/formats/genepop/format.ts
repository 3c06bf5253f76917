import type { Format } from '../format.ts';

export default {
  name: 'genepop',
  title: 'Genepop',
  manual: { files: 'Genepop, with two or three digits an allele', allele1: 'The commoner allele' },
  endings: ['.gen', '.genepop', '.genepop.txt'],
  holds: { populations: true },
  flags: ['inCoding', 'inMissing'],
  text: { evidence: 'columns' },
} satisfies Format;
