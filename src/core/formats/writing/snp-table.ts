/** What PEAS and HapMap files have in common: tab-separated SNP fields, extra columns, then a cell for each sample. */
import type { Block } from '../../genotypes/block.ts';
import type { Snp } from '../../genotypes/snp.ts';
import { ByteWriter } from '../../text/byte-writer.ts';
import { callRow } from './alleles.ts';
import { CallFormatter, type Cells } from './call-text.kernel.ts';
import type { Changes } from './changes.ts';
import { sampleNames, snpText, TABS } from './names.ts';
import type { Destination, Sink, Subject, WritePlan } from './writer.ts';

export type SnpColumn = [heading: string, textOf: (snp: Snp) => string];

export function alleleState({ allele1, allele2 }: Snp): string {
  return `${allele1 || 'N'}/${allele2 || 'N'}`;
}

export function strandSign({ strand }: Snp): string {
  return strand || '+';
}

export function letterCells(one: string, two: string): Cells {
  return { a: `\t${one}${one}`, h: `\t${one}${two}`, b: `\t${two}${two}`, missing: '\tNN' };
}

export function extraColumnsOf({ extraColumns }: WritePlan): SnpColumn[] {
  return extraColumns.map(({ name, cell }) => [name.replace(TABS, '_'), (snp) => snp.extra?.[cell] || 'NA']);
}

export function snpRowEncoder(
  columns: SnpColumn[],
  cellsOf: (allele1: string, allele2: string) => Cells,
): (block: Block, changes: Changes) => Uint8Array[] {
  const formatter = new CallFormatter(cellsOf);
  const text = new ByteWriter();
  return (block, changes) => {
    [...block.snps].forEach((snp, row) => {
      for (const [, textOf] of columns) text.text(snpText(textOf(snp), TABS, changes)).tab();
      text.length--;
      formatter.write(text, callRow(block, row), block.sampleCount, formatter.styleOf(snp.allele1, snp.allele2));
      text.newline();
    });
    return [text.take()];
  };
}

export function openSnpRows(columns: SnpColumn[], { samples }: Subject, { files: [file], changes }: Destination): Sink {
  const names = sampleNames(
    samples.map(({ name }) => name),
    TABS,
    changes,
  );
  file.write(`${[...columns.map(([heading]) => heading), ...names].join('\t')}\n`);
  return { append: ([rows]) => file.write(rows) };
}
