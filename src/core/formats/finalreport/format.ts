import type { Format } from '../format.ts';

export default {
  name: 'finalreport',
  title: "Illumina's final report",
  manual: {
    files: "GenomeStudio's final report, as rows or as a matrix",
    allele1: '`A` of `AB`, or the commoner base',
  },
  endings: ['.txt', '.csv'],
  holds: {},
  flags: ['inCoding', 'inStrand'],
  text: {
    evidence: 'signature',
    recognise: ({ lines }) =>
      [/^"?\[Header\]/i, /^"?\[Data\]/i].every((mark) => lines.some(({ text }) => mark.test(text))) ||
      lines.slice(0, 20).some(({ text }) => /SNP Name.*Allele1 - /i.test(text)),
  },
} satisfies Format;
