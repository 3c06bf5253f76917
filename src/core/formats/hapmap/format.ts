import type { Format } from '../format.ts';

export default {
  name: 'hapmap',
  title: 'HapMap',
  manual: { files: "A HapMap dump or TASSEL's `.hmp.txt`", allele1: 'First in `alleles`' },
  endings: ['.hmp.txt', '.hmp'],
  holds: { strand: true, extraColumns: true },
  text: {
    evidence: 'header',
    recognise: async (head) => (await import('../snp-rows/header.ts')).findTableHeader(head)?.format === 'hapmap',
  },
  outputs: [{ name: 'hapmap', endings: ['.hmp.txt'], writer: async () => (await import('./write.ts')).hapmapWriter }],
} satisfies Format;
