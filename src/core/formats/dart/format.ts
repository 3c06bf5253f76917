import type { Format } from '../format.ts';

/** Two of the titles that DArT gives its own columns. */
export function isDartHeader(text: string): boolean {
  const titles = text
    .slice(0, 1000)
    .match(
      /(?<=^|[\s,;"])(AlleleID|CloneID|AlleleSequence\w*|TrimmedSequence\w*|SnpPosition|OneRatio\w*)(?=[\s,;"])/gi,
    );
  return (titles?.length ?? 0) >= 2;
}

export default {
  name: 'dart',
  title: 'DArT',
  manual: { files: 'A DArTseq SNP report, with one or two rows a SNP', allele1: 'The reference allele' },
  endings: ['.csv'],
  holds: {},
  text: { evidence: 'signature', recognise: ({ lines }) => lines.slice(0, 20).some(({ text }) => isDartHeader(text)) },
} satisfies Format;
