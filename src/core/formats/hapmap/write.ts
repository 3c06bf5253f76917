import { isBase, snpName } from '../../genotypes/snp.ts';
import { checkAlleles } from '../writing/alleles.ts';
import {
  alleleState,
  extraColumnsOf,
  letterCells,
  openSnpRows,
  type SnpColumn,
  snpRowEncoder,
  strandSign,
} from '../writing/snp-table.ts';
import type { FormatWriter, WritePlan } from '../writing/writer.ts';

function columnsOf(plan: WritePlan): SnpColumn[] {
  return [
    ['rs#', snpName],
    ['alleles', alleleState],
    ['chrom', (snp) => snp.chrom],
    ['pos', (snp) => String(snp.pos)],
    ['strand', strandSign],
    ...extraColumnsOf(plan),
  ];
}

export const hapmapWriter: FormatWriter = {
  encoder(plan) {
    const encode = snpRowEncoder(columnsOf(plan), letterCells);
    return (block, changes) => {
      checkAlleles(block, isBase, 'HapMap');
      return encode(block, changes);
    };
  },
  open: (plan, subject, destination) => openSnpRows(columnsOf(plan), subject, destination),
};
