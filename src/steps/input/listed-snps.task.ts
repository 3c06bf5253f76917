import { chromosomeKey } from '../../core/genome/chromosomes.ts';
import { type SnpList, snpChooser } from '../../core/genome/selection.ts';
import { defineScan } from '../../jobs/data/scan-task.ts';

/** What each reading of a list finds: the IDs among its cells, and how many SNPs lie at its places. */
export default defineScan('listed-snps', ({ cells, places }: { cells: SnpList; places?: SnpList }) => {
  const [byId, byPlace] = [cells, places].map((extract) => extract && snpChooser({ extract }));
  return ({ snps }) => {
    const verdicts = byId?.(snps) ?? [];
    return {
      ids: [...verdicts.keys()]
        .filter((row) => verdicts[row] === 0)
        .flatMap((row) => [snps.name(row), ...snps.name(row).split(';')]),
      placed: byPlace?.(snps).filter((verdict) => verdict === 0).length ?? 0,
      chromosomes: snps.chromosomes.map(({ chrom }) => chromosomeKey(chrom)),
    };
  };
});
