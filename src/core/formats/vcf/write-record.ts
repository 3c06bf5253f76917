import type { Block } from '../../genotypes/block.ts';
import { diploidsBySnp } from '../../genotypes/ploidy.kernel.ts';
import type { ByteWriter } from '../../text/byte-writer.ts';
import { asBuffer } from '../../text/decode.ts';
import { callRow } from '../writing/alleles.ts';
import { type Changes, noteChange } from '../writing/changes.ts';
import { copyVcfCells } from './write.kernel.ts';

const TAB = 9;
const [POS, ALT, INFO, FORMAT, FIRST_SAMPLE] = [1, 4, 7, 8, 9];
const ALLELE_COUNTS = /(^|;)(AC|AN)=[^;]*/g;

/** As `bcftools view --samples` does. AF and the rest stay: they often describe a larger cohort on purpose. */
function recounted(info: string, counts: Int32Array): string {
  const values = { AC: counts.subarray(1).join(',') || '.', AN: counts.reduce((sum, count) => sum + count, 0) };
  return info.replace(ALLELE_COUNTS, (_, before: string, key: 'AC' | 'AN') => `${before}${key}=${values[key]}`);
}

/** Returns a function that writes a row's own VCF line from the tab after CHROM on, cut to the block's samples. */
export function recordWriter(
  block: Block,
  text: ByteWriter,
  changes: Changes,
): (row: number, line: Uint8Array) => void {
  const { sampleCount, recordColumns: columns } = block;
  const cellCount = columns ? columns.reduce((most, column) => Math.max(most, column)) + 1 : sampleCount;
  const diploids = diploidsBySnp(block);
  const starts = new Int32Array(FIRST_SAMPLE + 1);

  return (row, line) => {
    const record = asBuffer(line);
    for (let column = 1; column <= FIRST_SAMPLE; column++) starts[column] = record.indexOf(TAB, starts[column - 1]) + 1;
    const field = (column: number): string => record.toString('latin1', starts[column], starts[column + 1] - 1);
    const info = field(INFO);
    const alternatives = field(ALT) === '.' ? 0 : field(ALT).split(',').length;
    const hasCounts = info.search(ALLELE_COUNTS) >= 0;
    const gtField = field(FORMAT).toUpperCase().split(':').indexOf('GT');
    const { calls, phase } = callRow(block, row);
    const haploids = diploids && phase && { phase, all: diploids[row] === 0 };
    const request = {
      haploids,
      sampleCount,
      columns,
      cellCount,
      gtField,
      alleleCount: hasCounts ? alternatives + 1 : 0,
    };
    const cells = copyVcfCells(record.subarray(starts[FIRST_SAMPLE]), calls, request);
    if (!cells) throw new Error('a VCF record has fewer samples than its block');

    const updated = hasCounts && (columns || haploids || cells.masked > 0) ? recounted(info, cells.alleleCounts) : info;
    if (updated !== info) noteChange(changes, 'recounted');
    noteChange(changes, 'masked', cells.masked);
    text.bytes(record.subarray(starts[POS] - 1, starts[INFO])).bytes(Buffer.from(updated, 'latin1'));
    text.bytes(record.subarray(starts[FORMAT] - 1, starts[FIRST_SAMPLE] - 1)).bytes(cells.text);
  };
}
