/** Excel workbooks (.xlsx). The library is loaded only when one is met. */
import { statSync } from 'node:fs';
import { dataError, onFile, PeasError, systemCode } from '../errors.ts';
import { readBytes } from '../files.ts';
import { MEGABYTE } from '../limits.ts';
import type { Row } from './rows.ts';

export interface Sheet {
  name: string;
  /** Those that are not blank. `line` is the row's number in the sheet. */
  rows: Row[];
}

const MOST_BYTES = 256 * MEGABYTE;
const MOST_CELLS = 25_000_000;

/** Any zip archive starts so; reading tells which it is. */
export function isWorkbook(start: Uint8Array): boolean {
  return start[0] === 0x50 && start[1] === 0x4b && start[2] === 3 && start[3] === 4;
}

/** The entries of a zip archive, from its central directory (PKWARE's APPNOTE, section 4.3). */
function* entriesOf(zip: Buffer, file: string): Generator<{ name: string; deflated: boolean; bytes: Buffer }> {
  let at = zip.readUInt32LE(zip.lastIndexOf('PK\x05\x06', undefined, 'latin1') + 16);
  while (zip.readUInt32LE(at) === 0x02014b50) {
    const [nameBytes, extraBytes, commentBytes] = [28, 30, 32].map((field) => zip.readUInt16LE(at + field));
    const local = zip.readUInt32LE(at + 42);
    const start = local + 30 + zip.readUInt16LE(local + 26) + zip.readUInt16LE(local + 28);
    if (zip.readUInt32LE(at + 24) > MOST_BYTES) throw tooLarge(file);
    yield {
      name: zip.toString('latin1', at + 46, at + 46 + nameBytes),
      deflated: zip.readUInt16LE(at + 10) === 8,
      bytes: zip.subarray(start, start + zip.readUInt32LE(at + 20)),
    };
    at += 46 + nameBytes + extraBytes + commentBytes;
  }
}

/** From A1 to the farthest cell that holds something, all of which the library makes. */
function cellsSpanned(xml: string): number {
  let [rows, columns] = [0, 1];
  for (const [, letters, row, empty] of xml.matchAll(/ r=["']([A-Z]*)(\d+)["'][^<>]*?(\/?)>/g)) {
    rows = Math.max(rows, Number(row));
    if (empty) continue;
    let column = 0;
    for (const letter of letters) column = column * 26 + letter.charCodeAt(0) - 64;
    columns = Math.max(columns, column);
  }
  return rows * columns;
}

function tooLarge(file: string): PeasError {
  const limits = 'the limit of 256 MB unpacked, or of 25 million cells from A1 to the last';
  return dataError(`the workbook is larger than ${limits}. Save the sheet as CSV.`, { file });
}

/** The library holds everything in memory and has no limits of its own. */
async function checkArchive(zip: Buffer, file: string): Promise<void> {
  const { inflateRawSync } = await import('node:zlib');
  let [size, cells, hasSheets] = [0, 0, false];
  for (const { name, deflated, bytes } of entriesOf(zip, file)) {
    if (!/\.(xml|rels)$/.test(name)) continue;
    const xml = deflated ? inflateRawSync(bytes, { maxOutputLength: MOST_BYTES }) : bytes;
    size += xml.length;
    if (size > MOST_BYTES) throw tooLarge(file);
    hasSheets ||= name === 'xl/workbook.xml';
    if (xml.includes('sheetData')) cells += cellsSpanned(xml.toString('latin1'));
    if (cells > MOST_CELLS) throw tooLarge(file);
  }
  if (hasSheets) return;
  throw dataError('this is a zip archive and no .xlsx workbook. Unzip it, or save the sheet as .xlsx or CSV.', {
    file,
  });
}

function textOf(cell: unknown): string {
  if (cell instanceof Date) return cell.toJSON()?.slice(0, 10) ?? '';
  return String(cell ?? '').replace(/[\t\r\n]+/g, ' ');
}

function rowsOf(data: readonly unknown[][]): Row[] {
  return data.flatMap((values, index) => {
    const cells = values.map(textOf);
    while (cells.at(-1) === '') cells.pop();
    return cells.length > 0 ? [{ cells, line: index + 1, commented: cells[0].startsWith('#') }] : [];
  });
}

/** The sheets that hold something, of which there is at least one. */
export async function readWorkbook(file: string): Promise<Sheet[]> {
  const { size } = onFile(file, () => statSync(file));
  if (size > MOST_BYTES) throw tooLarge(file);
  const zip = readBytes(file, 0, size);
  let sheets: Sheet[];
  try {
    await checkArchive(zip, file);
    const { default: readSheets } = await import('read-excel-file/universal');
    const read = await readSheets(new Uint8Array(zip).buffer);
    sheets = read.map(({ sheet, data }) => ({ name: sheet, rows: rowsOf(data) })).filter(({ rows }) => rows.length > 0);
  } catch (error) {
    if (error instanceof PeasError) throw error;
    if (systemCode(error) === 'ERR_BUFFER_TOO_LARGE') throw tooLarge(file);
    throw dataError('this workbook or zip archive is damaged. Save the sheet again, as .xlsx or CSV.', { file });
  }
  if (sheets.length === 0) throw dataError('the workbook is empty.', { file });
  return sheets;
}

/** For population files and lists: undefined where the file is no workbook. */
export async function sheetsOf(file: string): Promise<Sheet[] | undefined> {
  const isPlainFile = onFile(file, () => statSync(file)).isFile();
  return isPlainFile && isWorkbook(readBytes(file, 0, 4)) ? readWorkbook(file) : undefined;
}
