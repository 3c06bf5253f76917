import { type Snp, snpName } from '../genotypes/snp.ts';
import { forTable, mayNeedTableEscape } from './escape.ts';
import { characterColumns, runsColumn, snpColumns } from './snp-columns.ts';
import { type Column, linesColumn } from './table.kernel.ts';

export type SnpField = 'chrom' | 'pos' | 'strand' | 'alleles';

function inOrder(fields: readonly SnpField[]): SnpField[] {
  return (['chrom', 'pos', 'strand', 'alleles'] as const).filter((field) => fields.includes(field));
}

export function snpColumnNames(fields: readonly SnpField[]): string[] {
  return ['snp', ...inOrder(fields).flatMap((field) => (field === 'alleles' ? ['a1', 'a2'] : field))];
}

const letterColumn = characterColumns('NA');
// A format without strands holds the plus strand.
const strandColumn = characterColumns('+');

/** The leading columns of a per-SNP table, as `snpColumnNames` names them. */
export function snpLabels(snps: readonly Snp[], fields: readonly SnpField[]): Column[] {
  const { ids, unnamed, chromosomes, positions, alleles1, alleles2, strands } = snpColumns(snps);
  for (const row of unnamed) ids[row] = snpName(snps[row]);
  const names = ids.join('\n');
  const columns: Record<SnpField, () => Column[]> = {
    chrom: () => [runsColumn(chromosomes, (chrom) => forTable(chrom) || 'NA')],
    pos: () => [positions],
    strand: () => [strandColumn(strands)],
    alleles: () => [letterColumn(alleles1), letterColumn(alleles2)],
  };
  return [
    linesColumn(mayNeedTableEscape(names) ? ids.map(forTable).join('\n') : names),
    ...inOrder(fields).flatMap((field) => columns[field]()),
  ];
}
