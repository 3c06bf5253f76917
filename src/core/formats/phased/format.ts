import type { Format } from '../format.ts';

export default {
  name: 'phased',
  title: 'HapMap3 .phased',
  manual: { files: 'HapMap3 `.phased`', allele1: 'The commoner allele' },
  endings: ['.phased'],
  holds: { phase: true },
  text: {
    evidence: 'header',
    recognise: async (head) => (await import('../snp-rows/header.ts')).findTableHeader(head)?.format === 'phased',
  },
} satisfies Format;
