import type { Format } from '../format.ts';

export default {
  name: 'shapeit',
  title: 'SHAPEIT .haps',
  manual: { files: '`.haps` with `.sample`', allele1: 'Column 4' },
  endings: ['.haps', '.hap'],
  companions: ['.sample', '.samples'],
  holds: { phase: true },
  text: { evidence: 'columns' },
} satisfies Format;
