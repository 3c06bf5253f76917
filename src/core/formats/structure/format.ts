import type { Format } from '../format.ts';

export default {
  name: 'structure',
  title: 'STRUCTURE',
  manual: { files: 'STRUCTURE or fastStructure, with one or two rows a sample', allele1: 'The commoner allele' },
  endings: ['.str', '.stru', '.structure', '.structure.tsv', '.strct_in'],
  holds: { populations: true },
  flags: ['inCoding', 'inMissing', 'extraColumns'],
  text: { evidence: 'columns' },
} satisfies Format;
