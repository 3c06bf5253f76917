import { alignmentTarget, TREE_NAMES } from '../alignment.ts';
import type { Listing } from '../target.ts';

export default alignmentTarget({
  program: 'FASTA',
  names: TREE_NAMES,
  ending: '.fasta',
  heading: () => '',
  title: (name) => `>${name}\n`,
});

export const listing: Listing = { label: 'FASTA', about: 'a SNP alignment for most programs', alignment: true };
