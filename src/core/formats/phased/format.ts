import type { Format } from '../format.ts';

export default {
  name: 'phased',
  title: 'HapMap3 .phased',
  manual: { files: 'HapMap3 `.phased`', allele1: 'The commoner allele' },
  endings: ['.phased'],
  openedBy: 'peas',
  holds: { phase: true },
  flags: ['inCoding', 'extraColumns'],
  text: { evidence: 'header' },
} satisfies Format;
