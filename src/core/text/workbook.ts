/**
 * Excel workbooks (.xlsx; ECMA-376, part 1, section 18). A sheet is unpacked and cut into cells as a stream, since the
 * libraries for this hold a hundred bytes for each cell, and tell neither hidden sheets nor formulas without a value.
 */
import { createReadStream, statSync } from 'node:fs';
import { dataError, onFile, PeasError } from '../errors.ts';
import { readBytes } from '../files.ts';
import { checkMemory, MEGABYTE } from '../limits.ts';
import { fitsList, type Row } from './rows.ts';

export interface SheetRow extends Row {
  isHidden: boolean;
  /** The first cell, such as M2, with a formula that was never worked out. Such a cell is empty here. */
  formula?: string;
}

export interface StreamedSheet {
  name: string;
  isHidden: boolean;
  /** Those that are not blank, some at a time. `line` is the row's number in the sheet. */
  rows(): AsyncGenerator<{ rows: SheetRow[]; progress: number }>;
}

export interface Sheet {
  name: string;
  rows: Row[];
}

/** A file in the zip archive. */
interface Part {
  file: string;
  /** Where its local header starts. */
  offset: number;
  isDeflated: boolean;
  storedBytes: number;
  size: number;
}

/** What the cells of all sheets refer to. */
interface Book {
  strings: string[];
  /** By the number of a cell's style. */
  isDate: boolean[];
  firstDay: number;
  /** The program that wrote it works out no formulas, and stored 0 for them. */
  isUncalculated: boolean;
}

const MOST_BYTES = 2000 * MEGABYTE;
/** Of a row, or of a part that is no sheet. */
const MOST_HELD_BYTES = 256 * MEGABYTE;
const [MOST_ROWS, MOST_COLUMNS] = [2 ** 20, 2 ** 14];
const DAY = 86_400_000;
const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

/** Any zip archive starts so; reading tells which it is. */
export function isWorkbook(start: Uint8Array): boolean {
  return start[0] === 0x50 && start[1] === 0x4b && start[2] === 3 && start[3] === 4;
}

function damaged(file: string): PeasError {
  return dataError('this workbook or zip archive is damaged. Save the sheet again, as .xlsx or CSV.', { file });
}

function tooLarge(file: string, limit: string): PeasError {
  return dataError(`the workbook is larger than the limit of ${limit}. Save the sheet as CSV.`, { file });
}

/** From the central directory (PKWARE's APPNOTE, section 4.3). */
function partsOf(file: string): Map<string, Part> {
  const { size } = onFile(file, () => statSync(file));
  const from = Math.max(0, size - 16 * MEGABYTE);
  const end = readBytes(file, from, size - from);
  const parts = new Map<string, Part>();
  try {
    let at = end.readUInt32LE(end.lastIndexOf('PK\x05\x06', undefined, 'latin1') + 16) - from;
    while (end.readUInt32LE(at) === 0x02014b50) {
      const [method, nameBytes, extraBytes, commentBytes] = [10, 28, 30, 32].map((field) =>
        end.readUInt16LE(at + field),
      );
      const [storedBytes, size, offset] = [20, 24, 42].map((field) => end.readUInt32LE(at + field));
      const name = end.toString('utf8', at + 46, at + 46 + nameBytes).replaceAll('\\', '/');
      parts.set(name.toLowerCase(), { file, offset, isDeflated: method === 8, storedBytes, size });
      at += 46 + nameBytes + extraBytes + commentBytes;
    }
  } catch {
    throw damaged(file);
  }
  if (parts.size === 0) throw damaged(file);
  return parts;
}

async function* textOf({ file, offset, isDeflated, storedBytes, size }: Part): AsyncGenerator<string> {
  if (size > MOST_BYTES) throw tooLarge(file, '2,000 MB unpacked');
  const { createInflateRaw } = await import('node:zlib');
  const [header, decoder] = [readBytes(file, offset, 30), new TextDecoder()];
  if (header.length < 30 || storedBytes === 0) throw damaged(file);
  const start = offset + 30 + header.readUInt16LE(26) + header.readUInt16LE(28);
  const stored = createReadStream(file, { start, end: start + storedBytes - 1 });
  const stream = isDeflated ? stored.pipe(createInflateRaw({ chunkSize: 1 << 16 })) : stored;
  stored.on('error', (error) => stream.destroy(error));
  let length = 0;
  try {
    for await (const bytes of stream) {
      length += bytes.length;
      if (length > size) break;
      yield decoder.decode(bytes, { stream: true });
    }
  } catch (error) {
    throw error instanceof PeasError ? error : damaged(file);
  } finally {
    stored.destroy();
  }
  if (length !== size) throw damaged(file);
}

/** The text of a part in pieces that start and end between its elements of this name, with how much is done. */
async function* piecesOf(part: Part, name: string): AsyncGenerator<[string, number]> {
  const opening = new RegExp(`<(?:\\w+:)?${name}[\\s>]`, 'g');
  let [held, done] = ['', 0];
  for await (const text of textOf(part)) {
    let last = -1;
    for (const { index } of text.matchAll(opening)) last = index;
    done += text.length;
    if (last >= 0) yield [held + text.slice(0, last), done / part.size];
    held = last < 0 ? held + text : text.slice(last);
    if (held.length > MOST_HELD_BYTES) throw tooLarge(part.file, '256 MB for a row or a list of styles');
  }
  yield [held, 1];
}

async function wholeText(part: Part | undefined): Promise<string> {
  let whole = '';
  for await (const [text] of part ? piecesOf(part, '\0') : []) whole += text;
  return whole;
}

/** Matches an element, with its attributes and its content, which is undefined in an empty one. */
function element(name: string): RegExp {
  const tag = `(?:\\w+:)?${name}`;
  return new RegExp(`<${tag}(?=[\\s/>])([^<>]*?)(?:/>|>((?:(?!<${tag}[\\s/>])[^])*?)</${tag}>)`, 'g');
}

function unescaped(text: string): string {
  return text.replace(/&(\w+);|&#(x?[\da-f]{1,6});|_x([\da-f]{4})_/gi, (all, name, number, code) =>
    name
      ? (ENTITIES[name] ?? all)
      : String.fromCodePoint(Math.min(Number(code ? `0x${code}` : `0${number}`) || 63, 0x10ffff)),
  );
}

function attribute(attributes: string, name: string): string {
  return unescaped(new RegExp(`[\\s:]${name}\\s*=\\s*(["'])(.*?)\\1`).exec(attributes)?.[2] ?? '');
}

const [STRING, TEXT, READING] = ['si', 't', 'rPh'].map(element);

/** A text may come in runs of several styles, and with hints on how to say it. */
function stringIn(xml: string): string {
  const runs = Array.from(xml.replace(READING, '').matchAll(TEXT), ([, , text = '']) => text);
  return unescaped(runs.join(''))
    .replace(/[\t\r\n]+/g, ' ')
    .trim();
}

function dateStyles(xml: string): boolean[] {
  const formats = Array.from(xml.matchAll(element('numFmt')), ([, attributes]) => attributes);
  const own = formats.filter((format) =>
    /[dy]/i.test(attribute(format, 'formatCode').replace(/"[^"]*"|\[[^\]]*\]|\\./g, '')),
  );
  const dates = new Set(['14', '15', '16', '17', '22', ...own.map((format) => attribute(format, 'numFmtId'))]);
  const styles = xml.slice(xml.indexOf('cellXfs'), xml.lastIndexOf('cellXfs'));
  return Array.from(styles.matchAll(/<(?:\w+:)?xf[\s/>][^<>]*/g), ([style]) => dates.has(attribute(style, 'numFmtId')));
}

/** The opening of a row, or a cell with its content. Most of a file's time goes into this. */
const ROW_OR_CELL = /<(?:\w+:)?(?:row\b([^<>]*)|c\b([^<>]*))>/g;
const CELL_END = /<\/(?:\w+:)?c>/g;
const [PLACE, TYPE, STYLE] = [/\sr=["']([A-Z]*)(\d+)/, /\st=["'](\w+)/, /\ss=["'](\d+)/];
const [VALUE, FORMULA] = [/<(?:\w+:)?v(?:\s[^<>]*)?>([^<]*)</, /<(?:\w+:)?f[\s/>]/];

/** Undefined for a formula without a value. */
function cellText(attributes: string, content: string, book: Book): string | undefined {
  const [type, value = ''] = [TYPE.exec(attributes)?.[1], VALUE.exec(content)?.[1]];
  const lacksValue = value === '' ? type !== 'str' : value === '0' && book.isUncalculated;
  if (lacksValue && FORMULA.test(content)) return undefined;
  if (type === 'inlineStr') return stringIn(content);
  if (type === 'e' || value === '') return '';
  if (type === 's') return book.strings[Number(value)] ?? '#REF!';
  if (type === 'b') return String(value === '1');
  if (type === 'd') return value.slice(0, 10);
  if (type === 'str') return stringIn(`<t>${value}</t>`);
  if (book.isDate[Number(STYLE.exec(attributes)?.[1] ?? 0)])
    return new Date(book.firstDay + Number(value) * DAY).toJSON()?.slice(0, 10) ?? '';
  return value.length === 1 ? value : String(Number(value));
}

/** Rows and cells may leave out their places, and then follow the one before. */
async function* rowsOf(part: Part, book: Book): AsyncGenerator<{ rows: SheetRow[]; progress: number }> {
  let line = 0;
  for await (const [xml, progress] of piecesOf(part, 'row')) {
    const rows: SheetRow[] = [];
    let [rowAttributes, column] = ['', 0];
    ROW_OR_CELL.lastIndex = 0;
    for (let match = ROW_OR_CELL.exec(xml); match; match = ROW_OR_CELL.exec(xml)) {
      const [, opened, attributes] = match;
      if (opened !== undefined) {
        const number = Number(PLACE.exec(opened)?.[2] ?? line + 1);
        if (number <= line || number > MOST_ROWS) throw damaged(part.file);
        [line, rowAttributes, column] = [number, opened, 0];
        continue;
      }
      column++;
      const letters = PLACE.exec(attributes)?.[1] ?? '';
      if (letters) column = [...letters].reduce((number, letter) => number * 26 + letter.charCodeAt(0) - 64, 0);
      if (attributes.endsWith('/')) continue;
      CELL_END.lastIndex = ROW_OR_CELL.lastIndex;
      const end = CELL_END.exec(xml)?.index;
      if (end === undefined || column > MOST_COLUMNS || line === 0) throw damaged(part.file);
      const text = cellText(attributes, xml.slice(ROW_OR_CELL.lastIndex, end), book);
      ROW_OR_CELL.lastIndex = end;
      if (text === '') continue;
      if (rows.at(-1)?.line !== line)
        rows.push({ cells: [], line, commented: false, isHidden: /\shidden=["'][1t]/.test(rowAttributes) });
      const row = rows[rows.length - 1];
      while (row.cells.length < column) row.cells.push('');
      row.cells[column - 1] = text ?? '';
      if (text === undefined) row.formula ??= `${letters}${line}`;
    }
    for (const row of rows) row.commented = row.cells[0].startsWith('#');
    yield { rows, progress };
  }
}

/** The worksheets, without those that are charts: the visible ones first. */
export async function openSheets(file: string, memoryBytes = 4 * MOST_HELD_BYTES): Promise<StreamedSheet[]> {
  const parts = partsOf(file);
  if (!parts.has('xl/workbook.xml'))
    throw dataError('this is a zip archive and no .xlsx workbook. Unzip it, or save the sheet as .xlsx or CSV.', {
      file,
    });
  const main = await wholeText(parts.get('xl/workbook.xml'));
  const links = [...(await wholeText(parts.get('xl/_rels/workbook.xml.rels'))).matchAll(element('Relationship'))];
  const linked = (type: string, id?: string): Part | undefined => {
    const [, link] =
      links.find(([, each]) => attribute(each, 'Type').endsWith(`/${type}`) && (!id || attribute(each, 'Id') === id)) ??
      [];
    if (link === undefined) return undefined;
    const part = parts.get(
      attribute(link, 'Target')
        .toLowerCase()
        .replace(/^(\/?xl\/)?/, 'xl/'),
    );
    if (part || type === 'styles') return part;
    throw damaged(file);
  };
  const book: Book = {
    strings: [],
    isDate: dateStyles(await wholeText(linked('styles'))),
    firstDay: /date1904=["'][1t]/.test(main) ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, 30),
    isUncalculated: /fullCalcOnLoad=["'][1t]/.test(main),
  };
  const strings = linked('sharedStrings');
  checkMemory(4 * (strings?.size ?? 0), memoryBytes, `The texts of ${file}`, 'save the sheet as CSV');
  for await (const [xml] of strings ? piecesOf(strings, 'si') : [])
    for (const [, , text = ''] of xml.matchAll(STRING)) book.strings.push(stringIn(text));
  const sheets = [...main.matchAll(element('sheet'))].flatMap(([, attributes]) => {
    const part = linked('worksheet', attribute(attributes, 'id') || '?');
    const isHidden = /hidden/i.test(attribute(attributes, 'state'));
    return part ? [{ name: attribute(attributes, 'name'), isHidden, rows: () => rowsOf(part, book) }] : [];
  });
  return sheets.sort((a, b) => Number(a.isHidden) - Number(b.isHidden));
}

/** For population files and lists: the sheets that hold something, or undefined where the file is no workbook. */
export async function sheetsOf(file: string): Promise<Sheet[] | undefined> {
  if (!onFile(file, () => statSync(file)).isFile() || !isWorkbook(readBytes(file, 0, 4))) return undefined;
  const sheets: Sheet[] = [];
  let [cellCount, textBytes] = [0, 0];
  for (const { name, rows: batches } of await openSheets(file)) {
    const rows: Row[] = [];
    for await (const batch of batches()) {
      for (const { cells, line, commented } of batch.rows) {
        while (cells.at(-1) === '') cells.pop();
        if (cells.length > 0) rows.push({ cells, line, commented });
        [cellCount, textBytes] = [cellCount + cells.length, textBytes + cells.join('').length];
        if (!fitsList(cellCount, textBytes)) throw tooLarge(file, '256 MB in memory for a list');
      }
    }
    if (rows.length > 0) sheets.push({ name, rows });
  }
  if (sheets.length === 0) throw dataError('the workbook is empty.', { file });
  return sheets;
}
