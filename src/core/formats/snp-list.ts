/** The SNP IDs of an --extract or --exclude file. As for PLINK, every cell counts, so a table with IDs will do. */
import { dataError } from '../errors.ts';
import { MAX_NAME_LENGTH } from '../limits.ts';
import { fromTable } from '../text/escape.ts';
import { firstFew } from '../text/phrases.ts';
import { fitsList, nameIn, type Row, readRowBatches } from '../text/rows.ts';
import { inspectText, readPieces } from '../text/text-file.ts';
import { type TextSet, textSetOf } from '../text/text-set.ts';
import { odditiesOf } from '../text/texts.kernel.ts';
import { Texts, TextsBuilder } from '../text/texts.ts';
import { sheetsOf } from '../text/workbook.ts';

/** A list as programs write it, an ID alone on each line, is already a column of texts. */
async function readPlainList(file: string): Promise<Texts | undefined> {
  const pieces: Buffer[] = [];
  let length = 0;
  for await (const { bytes } of readPieces(await inspectText(file))) {
    length += bytes.length;
    if (!fitsList(0, length) || bytes.includes(',') || bytes.includes(';')) return undefined;
    pieces.push(Buffer.from(bytes));
  }
  if (pieces.findLast((piece) => piece.length > 0)?.at(-1) !== 10) pieces.push(Buffer.from('\n'));
  const bytes = Buffer.concat(pieces);
  if (Object.values(odditiesOf({ bytes })).includes(true)) return undefined;
  const ids = Texts.ofLines(bytes);
  return fitsList(ids.length, length - ids.length) && ids.longest() <= MAX_NAME_LENGTH ? ids : undefined;
}

async function readAnyList(
  file: string,
  batches: Iterable<Row[]> | AsyncIterable<Row[]> = readRowBatches(file),
): Promise<Texts> {
  const ids = new TextsBuilder();
  for await (const rows of batches) {
    for (const row of rows.filter(({ commented }) => !commented)) {
      for (let column = 0; column < row.cells.length; column++) ids.add(fromTable(nameIn(row, column, file)));
    }
  }
  return ids.finish();
}

export async function readSnpList(file: string): Promise<TextSet> {
  const sheets = await sheetsOf(file);
  if (sheets && sheets.length > 1) {
    const names = firstFew(sheets.map(({ name }) => name));
    throw dataError(`the workbook has several sheets (${names}). Save the one with the SNPs alone.`, { file });
  }
  if (sheets) return textSetOf(await readAnyList(file, [sheets[0].rows]));
  return textSetOf((await readPlainList(file)) ?? (await readAnyList(file)));
}
