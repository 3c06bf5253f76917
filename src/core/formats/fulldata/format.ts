import type { Format } from '../format.ts';

/** A sample's columns are titled with its name, a dot, and what they hold. */
export const HEADER = /(^|[\t,;])[ "]*Name[ "]*[\t,;].*\.(GType|(Top|Forward|Plus\/Minus) Alleles)\b/i;

export default {
  name: 'fulldata',
  title: "GenomeStudio's Full Data Table",
  manual: { files: "GenomeStudio's Full Data Table", allele1: '`A` of `AB`, or the commoner base' },
  endings: ['.txt', '.csv'],
  holds: {},
  flags: ['inStrand'],
  text: { evidence: 'signature', recognise: ({ lines }) => lines.slice(0, 20).some(({ text }) => HEADER.test(text)) },
} satisfies Format;
