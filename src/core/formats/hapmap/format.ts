import type { Format } from '../format.ts';

export default {
  name: 'hapmap',
  title: 'HapMap',
  manual: { files: "A HapMap dump or TASSEL's `.hmp.txt`", allele1: 'First in `alleles`' },
  endings: ['.hmp.txt', '.hmp'],
  openedBy: 'peas',
  holds: { strand: true, extraColumns: true },
  flags: ['inCoding', 'extraColumns'],
  text: { evidence: 'header' },
  outputs: [{ name: 'hapmap', endings: ['.hmp.txt'], writer: async () => (await import('./write.ts')).hapmapWriter }],
} satisfies Format;
