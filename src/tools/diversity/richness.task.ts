import { alleleCounter } from '../../core/genotypes/allele-counts.kernel.ts';
import { defineScan } from '../../jobs/data/scan-task.ts';
import { richnessOf } from './richness.method.ts';

export default defineScan('richness', ({ members, sizes }: { members: number[][]; sizes: number[] }) => {
  const countAlleles = alleleCounter(members);
  return (block) => richnessOf(countAlleles(block), sizes);
});
