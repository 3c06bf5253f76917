import type { Format } from '../format.ts';

export default {
  name: 'peas',
  title: 'PEAS',
  manual: { files: 'A PEAS table in any of its eight forms', allele1: 'First in `AlleleState`' },
  endings: ['.txt', '.inp'],
  holds: { strand: true, extraColumns: true },
  flags: ['inCoding', 'extraColumns'],
  text: { evidence: 'header' },
  outputs: [{ name: 'peas', endings: ['.txt'], writer: async () => (await import('./write.ts')).peasWriter }],
} satisfies Format;
