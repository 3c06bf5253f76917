import { callCounter } from '../../core/genotypes/counts.kernel.ts';
import { CALL_A, CALL_B, CALL_H } from '../../core/genotypes/packing.ts';
import { defineScan } from '../../jobs/data/scan-task.ts';
import { expectedHeterozygosity } from './method.ts';

/** Each SNP's position and pooled 2pq. */
export default defineScan('snp-frame', ({ sampleCount }: { sampleCount: number }) => {
  const countCalls = callCounter([Array.from({ length: sampleCount }, (_, sample) => sample)]);
  return (block) => {
    const counts = countCalls(block);
    const copies = (row: number, homozygote: number): number =>
      2 * counts[row * 4 + homozygote] + counts[row * 4 + CALL_H];
    return {
      positions: new Float64Array(block.snps.map(({ pos }) => pos)),
      heterozygosities: new Float64Array(
        block.snps.map((_, row) => expectedHeterozygosity(copies(row, CALL_A), copies(row, CALL_B))),
      ),
    };
  };
});
