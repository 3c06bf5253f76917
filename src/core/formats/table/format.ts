import type { Format } from '../format.ts';

export default {
  name: 'table',
  title: 'a table of calls',
  manual: {
    files: 'A plain table of calls, with samples in rows or in columns',
    allele1: 'As listed, or the commoner',
  },
  endings: ['.csv', '.tsv', '.txt', '.xlsx'],
  holds: { populations: true, strand: true, extraColumns: true },
  flags: ['inCoding', 'inMissing', 'inLayout', 'extraColumns'],
  text: { evidence: 'calls' },
} satisfies Format;
