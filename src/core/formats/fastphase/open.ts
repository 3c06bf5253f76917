/** The two programs lay their haplotypes out alike. */
export { openText } from '../phase/open.ts';
