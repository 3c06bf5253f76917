import { alignmentTarget, TREE_NAMES } from '../alignment.ts';
import type { Listing } from '../target.ts';

/** With names of up to nine characters the file is strict PHYLIP too, where a name has exactly ten columns. */
const NAME_COLUMNS = 10;

export default alignmentTarget({
  program: 'PHYLIP',
  names: TREE_NAMES,
  ending: '.phy',
  heading: ({ samples }, siteCount) => `${samples.length} ${siteCount}\n`,
  title: (name, width) => name.padEnd(Math.max(NAME_COLUMNS, width + 1)),
});

export const listing: Listing = { label: 'PHYLIP', about: 'a SNP alignment for IQ-TREE and RAxML', alignment: true };
