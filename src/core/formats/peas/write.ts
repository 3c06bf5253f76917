import type { Block } from '../../genotypes/block.ts';
import { isBase, snpName } from '../../genotypes/snp.ts';
import { ByteWriter } from '../../text/byte-writer.ts';
import { checkAlleles } from '../writing/alleles.ts';
import type { Cells } from '../writing/call-text.kernel.ts';
import type { Changes } from '../writing/changes.ts';
import { sampleNames, snpText, TABS } from '../writing/names.ts';
import { SampleRows, sampleRowParts } from '../writing/sample-rows.ts';
import {
  alleleState,
  extraColumnsOf,
  letterCells,
  openSnpRows,
  type SnpColumn,
  snpRowEncoder,
  strandSign,
} from '../writing/snp-table.ts';
import { Spool } from '../writing/spool.ts';
import type { Destination, FormatWriter, OutputCoding, Sink, Subject, WritePlan } from '../writing/writer.ts';

const CELLS: Record<OutputCoding, (allele1: string, allele2: string) => Cells> = {
  abh: () => ({ a: '\tA', h: '\tH', b: '\tB', missing: '\tU' }),
  '123': () => ({ a: '\t1', h: '\t3', b: '\t2', missing: '\t0' }),
  '1122': () => ({ a: '\t11', h: '\t12', b: '\t22', missing: '\t00' }),
  acgt: letterCells,
};

function columnsOf(plan: WritePlan): SnpColumn[] {
  return [
    ['SNPID', snpName],
    ['Chrom', (snp) => snp.chrom],
    ['Position', (snp) => String(snp.pos)],
    ['AlleleState', alleleState],
    ['Strand', strandSign],
    ...extraColumnsOf(plan),
  ];
}

/** A block's share of each heading row, and then its calls. */
function transposedEncoder(columns: SnpColumn[]): (block: Block, changes: Changes) => Uint8Array[] {
  const text = new ByteWriter();
  return (block, changes) => {
    const headings = columns.map(([, textOf]) => {
      for (const snp of block.snps) text.tab().text(snpText(textOf(snp), TABS, changes));
      return text.take();
    });
    return [...headings, ...sampleRowParts(block, false)];
  };
}

function openTransposed(plan: WritePlan, { samples }: Subject, destination: Destination): Sink {
  const columns = columnsOf(plan);
  const [file] = destination.files;
  const headings = new Spool(destination.scratchPath('headings'));
  const rows = new SampleRows(samples.length, destination);
  return {
    append(parts) {
      headings.append(parts.slice(0, columns.length));
      rows.append(parts.slice(columns.length));
    },
    async finish() {
      columns.forEach(([heading], column) => {
        file.write(heading);
        for (const [cells] of headings.read(column)) file.write(cells);
        file.write('\n');
      });
      headings.remove();
      const names = sampleNames(
        samples.map(({ name }) => name),
        TABS,
        destination.changes,
      );
      const writeCalls = rows.callWriter(CELLS[plan.coding]);
      await rows.write(file, (text, sample, row) => {
        writeCalls(text.text(names[sample]), row);
        text.newline();
      });
    },
  };
}

export const peasWriter: FormatWriter = {
  encoder(plan) {
    const columns = columnsOf(plan);
    const encode = plan.layout === 'snps' ? snpRowEncoder(columns, CELLS[plan.coding]) : transposedEncoder(columns);
    return (block, changes) => {
      if (plan.coding === 'acgt') checkAlleles(block, isBase, '--coding acgt');
      return encode(block, changes);
    };
  },
  open: (plan, subject, destination) =>
    plan.layout === 'snps'
      ? openSnpRows(columnsOf(plan), subject, destination)
      : openTransposed(plan, subject, destination),
};
