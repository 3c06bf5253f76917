import { alleleCounter } from '../../core/genotypes/allele-counts.kernel.ts';
import { defineScan } from '../../jobs/data/scan-task.ts';
import { jointSpectrum } from './method.ts';

export default defineScan('joint-spectrum', ({ members, sizes }: { members: number[][]; sizes: number[] }) => {
  const countAlleles = alleleCounter(members);
  return (block) => jointSpectrum(countAlleles(block), sizes);
});
