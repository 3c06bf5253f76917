/** SNPs as columns of a table, which a kernel turns into text without a call for each cell. */
import type { SnpColumns } from '../genotypes/snp-columns.ts';
import { forTable } from './escape.ts';
import { type Column, codedColumns, linesColumn } from './table.kernel.ts';
import { odditiesOf } from './texts.kernel.ts';

export type SnpField = 'chrom' | 'pos' | 'strand' | 'alleles';

function inOrder(fields: readonly SnpField[]): SnpField[] {
  return (['chrom', 'pos', 'strand', 'alleles'] as const).filter((field) => fields.includes(field));
}

export function snpColumnNames(fields: readonly SnpField[]): string[] {
  return ['snp', ...inOrder(fields).flatMap((field) => (field === 'alleles' ? ['a1', 'a2'] : field))];
}

export function chromosomeColumn({ chromosomes }: SnpColumns, spell: (chrom: string, rows: number) => string): Column {
  const cells = chromosomes.map(({ chrom, first, end }) => ({
    cell: `${spell(chrom, end - first)}\n`,
    rows: end - first,
  }));
  if (cells.length === 1)
    return { lines: Buffer.alloc(Buffer.byteLength(cells[0].cell) * cells[0].rows, cells[0].cell) };
  return linesColumn(cells.map(({ cell, rows }) => cell.repeat(rows)).join(''));
}

export function characterColumns(unknown: string): (codes: Uint8Array) => Column {
  return codedColumns(Array.from({ length: 128 }, (_, code) => (code === 0 ? unknown : String.fromCharCode(code))));
}

const letterColumn = characterColumns('NA');
// A format without strands holds the plus strand.
const strandColumn = characterColumns('+');

function nameColumn(snps: SnpColumns): Column {
  const { empty, oddCharacter, leadingSign } = odditiesOf(snps.ids);
  if (!empty && !oddCharacter && !leadingSign) return { lines: snps.ids.bytes };
  const names = snps.names();
  const found = odditiesOf(names);
  return found.oddCharacter || found.leadingSign
    ? linesColumn(names.all().map(forTable).join('\n'))
    : { lines: names.bytes };
}

/** The leading columns of a per-SNP table, as `snpColumnNames` names them. */
export function snpLabels(snps: SnpColumns, fields: readonly SnpField[]): Column[] {
  const { positions, alleles1, alleles2, strands } = snps;
  const columns: Record<SnpField, () => Column[]> = {
    chrom: () => [chromosomeColumn(snps, (chrom) => forTable(chrom) || 'NA')],
    pos: () => [positions],
    strand: () => [strandColumn(strands)],
    alleles: () => [letterColumn(alleles1), letterColumn(alleles2)],
  };
  return [nameColumn(snps), ...inOrder(fields).flatMap((field) => columns[field]())];
}
