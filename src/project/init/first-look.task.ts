import { alleleCounter } from '../../core/genotypes/allele-counts.kernel.ts';
import { defineScan } from '../../jobs/data/scan-task.ts';
import { missingBySample } from '../../steps/snp-statistics/sample-counts.kernel.ts';

export interface FirstLook {
  varying: number;
  /** Those whose minor allele is seen once or twice. */
  rare: number;
  /** The SNPs that lie within a read's length of the one before. */
  close: number;
  missing: Int32Array;
}

const READ_LENGTH = 300;

export default defineScan('first-look', ({ samples }: { samples: number }) => {
  const count = alleleCounter([Array.from({ length: samples }, (_, sample) => sample)]);
  return (block): FirstLook => {
    const [{ alleles, copies2 }] = count(block);
    const { chromosomes, positions } = block.snps;
    const look = { varying: 0, rare: 0, close: 0, missing: missingBySample(block) };
    for (const { first, end } of chromosomes) {
      for (let row = first; row < end; row++) {
        const minor = Math.min(copies2[row], alleles[row] - copies2[row]);
        look.varying += Number(minor > 0);
        look.rare += Number(minor === 1 || minor === 2);
        look.close += Number(
          row > first && positions[row] > 0 && Math.abs(positions[row] - positions[row - 1]) < READ_LENGTH,
        );
      }
    }
    return look;
  };
});
