/** What vcftools --012 writes: for each sample its number, then copies of ALT, or -1 for a missing call. */

import { dataError } from '../../errors.ts';
import { checkName } from '../../limits.ts';
import { CellCursor } from '../../text/cells.ts';
import { counted, grouped } from '../../text/phrases.ts';
import { readRowBatches } from '../../text/rows.ts';
import { readLines } from '../../text/text-file.ts';
import { codingNamed } from '../calls/codings.ts';
import { partOfSet } from '../companions.ts';
import { parseSnp, widthError } from '../fields.ts';
import { wholeLines } from '../first-lines.ts';
import { readSampleRows } from '../name-list.ts';
import { type Head, type OpenContext, originOf, type ReadOptions, type Source } from '../reader.ts';
import type { ListedSnp, SampleRow } from '../sample-rows/table.ts';
import { cellReader } from '../sample-rows/table.ts';
import { openSampleTable } from '../sample-rows/transpose.ts';

const CODING = codingNamed('012');

async function* readPositions(file: string): AsyncGenerator<ListedSnp[]> {
  for await (const rows of readRowBatches(file, { unlimited: true })) {
    yield rows
      .filter(({ commented }) => !commented)
      .map(({ cells, line }) => {
        const place = { file, line };
        if (cells.length !== 2) throw widthError(cells.length, 'a chromosome and a position are 2', place);
        return { snp: parseSnp({ chrom: cells[0], pos: cells[1] }, place), listed: ['', ''] };
      });
  }
}

export async function openText({ file }: Head, _options: ReadOptions, context: OpenContext): Promise<Source> {
  const [need, stem] = ['a matrix from vcftools --012 needs its .indv and .pos', file.path.replace(/\.gz$/i, '')];
  const [indv, pos] = ['.indv', '.pos'].map((ending) => partOfSet(file.path, need, [ending], [stem]));
  const names = (await readSampleRows(indv)).map(({ cells, line }) => checkName(cells.join(' '), { file: indv, line }));
  const [first] = await wholeLines(file, 1);
  const callCount = first ? new CellCursor(' ').open(first.bytes).countRest() - 1 : 0;
  let snpCount = 0;
  for await (const batch of readPositions(pos)) {
    snpCount += batch.length;
    if (snpCount > callCount) break;
  }
  if (snpCount !== callCount) {
    const found = snpCount > callCount ? 'more' : grouped(snpCount);
    throw dataError(`the row has ${counted(callCount, 'call')}, but ${pos} has ${found} SNPs.`, {
      file: file.path,
      line: first?.number,
    });
  }

  async function* rows(): AsyncGenerator<SampleRow> {
    let count = 0;
    for await (const { bytes, number, progress } of readLines(file, { dropsComments: true })) {
      const place = { file: file.path, line: number };
      const cursor = new CellCursor(' ').open(bytes);
      if (count === names.length)
        throw dataError(`there are more rows than the ${counted(count, 'name')} in ${indv}.`, place);
      if (cursor.take(1)[0] !== String(count))
        throw dataError(`the row should start with its number, ${count}.`, place);
      const row = { sample: { name: names[count++] }, place, progress };
      yield { ...row, read: cellReader(cursor, CODING, row) };
    }
    if (count < names.length)
      throw dataError(`the file has ${counted(count, 'row')}, but ${indv} has ${counted(names.length, 'name')}.`, {
        file: file.path,
      });
  }
  const origin = { ...originOf(file, '012', indv, pos), layout: 'samples' as const };
  return openSampleTable({ origin, snpCount, coding: CODING, rows, snps: () => readPositions(pos) }, context);
}
