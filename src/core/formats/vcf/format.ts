import type { Format } from '../format.ts';

export const HEADER_LINE = /^\s*"?#?CHROM"?[\s,;]+"?POS"?[\s,;]+"?ID\b/i;

export function isVcfLine(text: string): boolean {
  return /^"?##(fileformat=VCF|(INFO|FORMAT|FILTER|contig)=<)/i.test(text) || HEADER_LINE.test(text);
}

export default {
  name: 'vcf',
  title: 'VCF',
  manual: { files: 'VCF 4.0 to 4.4', allele1: '`REF`' },
  endings: ['.vcf'],
  holds: { phase: true, haploid: true, records: true },
  text: { evidence: 'signature', recognise: ({ lines }) => lines.some(({ text }) => isVcfLine(text)) },
  outputs: [
    {
      name: 'vcf',
      endings: ['.vcf'],
      order: 'chromosomes',
      listsChromosomes: true,
      writer: async () => (await import('./write.ts')).vcfWriter(),
    },
    {
      name: 'vcf.gz',
      endings: ['.vcf.gz'],
      order: 'positions',
      compressed: true,
      listsChromosomes: true,
      writer: async () => (await import('./write.ts')).vcfWriter((await import('../indexes/write.ts')).indexedPacking),
    },
  ],
} satisfies Format;
