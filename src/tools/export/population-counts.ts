/** What the targets share that take each population's counts of alleles. */
import { type AlleleCounts, alleleCounter } from '../../core/genotypes/allele-counts.kernel.ts';
import type { Block } from '../../core/genotypes/block.ts';
import { counted } from '../../core/text/phrases.ts';
import { tableBytes } from '../../core/text/table.ts';
import { keyPopulationNumbers } from './layout.ts';
import type { ExportSet, Remark, Target } from './target.ts';

export function populationCounter({ samples, populations }: ExportSet): (block: Block) => AlleleCounts[] {
  return alleleCounter(
    populations.map((population) =>
      samples.flatMap((sample, index) => (sample.population === population ? [index] : [])),
    ),
  );
}

export function comparingPopulations(
  program: string,
): Pick<Target, 'program' | 'groupsSamples' | 'keepsHaploid' | 'refuse'> {
  return {
    program,
    groupsSamples: true,
    keepsHaploid: () => true,
    refuse: ({ populations }) =>
      populations.length < 2
        ? { problem: `${program} compares populations, and there is only one. Name them with --pops.` }
        : undefined,
  };
}

const CONSTANT: Remark = {
  label: 'Left out',
  describe: (n) => `${counted(n, 'SNP')} without variation, which would distort the scan`,
};

export const SNP_KEY = 'the SNP that each number in the results stands for';

/**
 * For scans whose results know SNPs and populations only by number. Writes the keys of both, and returns a function that
 * gives a block's counts, its rows that vary, and the number of the first of those.
 */
export function numberedSnps(
  set: ExportSet,
  ending: string,
): (block: Block) => { counts: AlleleCounts[]; rows: number[]; first: number } {
  const [countAlleles, key] = [populationCounter(set), set.createWhenWritten(ending)];
  keyPopulationNumbers(set);
  let next = 1;
  return (block) => {
    const [counts, first, { snps }] = [countAlleles(block), next, block];
    const rows = [...snps.positions.keys()].filter(
      (row) =>
        counts.some(({ copies2 }) => copies2[row] > 0) &&
        counts.some(({ copies2, alleles }) => copies2[row] < alleles[row]),
    );
    set.remark(CONSTANT, snps.length - rows.length);
    if (rows.length === 0) return { counts, rows, first };
    if (first === 1) key.write(tableBytes([['number', 'snp', 'chrom', 'pos', 'a1', 'a2']]));
    const alleles = (row: number): (string | null)[] => [snps.allele1(row) || null, snps.allele2(row) || null];
    key.write(
      tableBytes(rows.map((row) => [next++, snps.name(row), snps.chrom(row), snps.positions[row], ...alleles(row)])),
    );
    return { counts, rows, first };
  };
}
