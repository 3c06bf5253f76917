import { alleleCounter } from '../../core/genotypes/allele-counts.kernel.ts';
import { screenOf } from '../../core/genotypes/frequency-screen.ts';
import { defineScan } from '../../jobs/data/scan-task.ts';
import { countSites, type SiteCounts } from './method.ts';

export interface BlockSites {
  /** For each population. */
  sites: SiteCounts[];
  screen: Float64Array;
}

export default defineScan('site-counts', ({ members }: { members: number[][] }) => {
  const countAlleles = alleleCounter(members);
  return (block): BlockSites => {
    const counts = countAlleles(block);
    return { sites: counts.map(countSites), screen: screenOf(counts) };
  };
});
