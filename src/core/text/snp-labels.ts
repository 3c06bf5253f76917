/** SNPs as columns of a table, which a kernel turns into text without a call for each cell. */
import type { SnpColumns } from '../genotypes/snp-columns.ts';
import { asBuffer } from './decode.ts';
import { forTable, mayNeedTableEscape } from './escape.ts';
import { type Column, codedColumns, linesColumn } from './table.kernel.ts';

export type SnpField = 'chrom' | 'pos' | 'strand' | 'alleles';

function inOrder(fields: readonly SnpField[]): SnpField[] {
  return (['chrom', 'pos', 'strand', 'alleles'] as const).filter((field) => fields.includes(field));
}

export function snpColumnNames(fields: readonly SnpField[]): string[] {
  return ['snp', ...inOrder(fields).flatMap((field) => (field === 'alleles' ? ['a1', 'a2'] : field))];
}

export function chromosomeColumn({ chromosomes }: SnpColumns, spell: (chrom: string, rows: number) => string): Column {
  return linesColumn(
    chromosomes.map(({ chrom, first, end }) => `${spell(chrom, end - first)}\n`.repeat(end - first)).join(''),
  );
}

export function characterColumns(unknown: string): (codes: Uint8Array) => Column {
  return codedColumns(Array.from({ length: 128 }, (_, code) => (code === 0 ? unknown : String.fromCharCode(code))));
}

const letterColumn = characterColumns('NA');
// A format without strands holds the plus strand.
const strandColumn = characterColumns('+');

/** The leading columns of a per-SNP table, as `snpColumnNames` names them. */
export function snpLabels(snps: SnpColumns, fields: readonly SnpField[]): Column[] {
  const { positions, alleles1, alleles2, strands } = snps;
  const names = snps.names();
  const columns: Record<SnpField, () => Column[]> = {
    chrom: () => [chromosomeColumn(snps, (chrom) => forTable(chrom) || 'NA')],
    pos: () => [positions],
    strand: () => [strandColumn(strands)],
    alleles: () => [letterColumn(alleles1), letterColumn(alleles2)],
  };
  return [
    mayNeedTableEscape(asBuffer(names.bytes).toString())
      ? linesColumn(names.all().map(forTable).join('\n'))
      : { lines: names.bytes },
    ...inOrder(fields).flatMap((field) => columns[field]()),
  ];
}
