import type { Format } from '../format.ts';

/** The numbers of populations and of loci, the highest allele, and the digits that an allele takes. */
export const FIRST_LINE = /^(\d{1,7})\s+(\d{1,9})\s+(\d{1,3})\s+([123])$/;

export default {
  name: 'fstat',
  title: 'FSTAT',
  manual: { files: "FSTAT's `.dat`, which hierfstat writes too", allele1: 'The commoner allele' },
  endings: ['.dat'],
  holds: { populations: true },
  flags: ['inCoding', 'inMissing'],
  text: {
    evidence: 'header',
    recognise: ({ lines: [first, second] }) => FIRST_LINE.test(first?.text) && /^[^\s,]+$/.test(second?.text ?? ''),
  },
} satisfies Format;
