/** The file of --extract or --exclude: IDs, chrom:pos, rows of a chromosome and a position, or BED regions. */

import { group, sum } from 'd3-array';
import type { Check } from '../checks.ts';
import { dataError } from '../errors.ts';
import { chromosomeKey } from '../genome/chromosomes.ts';
import { joinRegions } from '../genome/regions.ts';
import type { SnpList } from '../genome/selection.ts';
import { isNoValue, titleKey } from '../genotypes/sample-columns.ts';
import { MAX_NAME_LENGTH } from '../limits.ts';
import { asBuffer } from '../text/decode.ts';
import { fromTable } from '../text/escape.ts';
import { firstFew, quoted } from '../text/phrases.ts';
import { commonest, fitsList, nameIn, type Row, readRowBatches } from '../text/rows.ts';
import { inspectText, readPieces } from '../text/text-file.ts';
import { textSetOf } from '../text/text-set.ts';
import { odditiesOf } from '../text/texts.kernel.ts';
import { Texts, TextsBuilder } from '../text/texts.ts';
import { sheetsOf } from '../text/workbook.ts';
import { verdictChecks } from './name-list.ts';

/** A list as programs write it, an ID alone on each line, is already a column of texts. */
async function readPlainList(file: string): Promise<Texts | undefined> {
  if (await sheetsOf(file)) return undefined;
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

/** How a list spells its chromosomes, if all of it is chrom:pos. */
function spellingsIn(names: Texts): SnpList['spellings'] {
  if (names.length === 0 || !/:\d+$/.test(names.at(0))) return undefined;
  const text = asBuffer(names.bytes).toString();
  const run = /([^:\n]+):\d+\n(?:\1:\d+\n){0,1000}/y;
  const spelled = new Set<string>();
  while (run.lastIndex < text.length) {
    const match = run.exec(text);
    if (!match) return undefined;
    spelled.add(match[1]);
  }
  return group(spelled, chromosomeKey);
}

/** One way to read a list. */
export interface ListReading {
  list: SnpList;
  /** How many SNPs it names, where that is known. */
  size?: number;
  /** The first few. */
  examples: string[];
}

function ofNames(names: Texts, isCounted = true): ListReading {
  const list = { ...textSetOf(names), spellings: spellingsIn(names) };
  return { list, size: isCounted ? list.size : undefined, examples: names.slice(0, Math.min(3, names.length)).all() };
}

/** As for PLINK, every cell of these columns counts. */
export function asIds(rows: readonly string[][], isUsed: (column: number) => boolean = () => true): ListReading {
  const names = new TextsBuilder();
  for (const cells of rows)
    for (const [column, cell] of cells.entries()) if (cell !== '' && isUsed(column)) names.add(cell);
  return ofNames(
    names.finish(),
    rows.length === 1 || rows.every((cells) => cells.filter((_, column) => isUsed(column)).length === 1),
  );
}

/** Of the chromosome and of a position, or of a region's two ends. BED counts its start from 0. */
interface PlaceColumns {
  chrom: number;
  from: number;
  to: number;
  isBed?: boolean;
}

/** R writes 100000 as 1e+05, and a spreadsheet may add .0. */
function positionIn(cell = ''): number {
  return /^\d+(\.\d+)?(e\+?\d+)?$/i.test(cell) && Number.isSafeInteger(Number(cell)) ? Number(cell) : Number.NaN;
}

/** Undefined unless every row has a place there. */
function asPlaces(rows: readonly string[][], { chrom, from, to, isBed }: PlaceColumns): ListReading | undefined {
  const bounds = new Map<string, number[]>();
  for (const cells of rows) {
    const [key, start, end] = [chromosomeKey(cells[chrom] ?? ''), positionIn(cells[from]), positionIn(cells[to])];
    if (!(start <= end)) return undefined;
    const ends = [start + Number(isBed === true), end];
    if (ends[0] <= end && !bounds.get(key)?.push(...ends)) bounds.set(key, ends);
  }
  const regions = new Map([...bounds].map(([key, ends]) => [key, joinRegions(ends)]));
  const examples = rows
    .slice(0, 3)
    .map((cells) => `${cells[chrom]}:${cells[from]}${from === to ? '' : `-${cells[to]}`}`);
  const size = from === to ? sum(regions.values(), ({ before }) => before[before.length - 1]) : undefined;
  return { list: { ...textSetOf(Texts.of([])), regions }, size, examples };
}

const TITLES = {
  id: /^(snp|id|rs|rsid|rsnum|marker|variant|locus|snpid|snpname|markerid|markername|variantid|name)$/,
  chrom: /^(chr|chrom|chromosome|contig|scaffold|seqnames?)$/,
  pos: /^(pos|position|bp)$/,
  from: /^(from|start|chromstart|binstart)$/,
  to: /^(to|end|stop|chromend|binend)$/,
};

/** Undefined where the first row is no header that says what the columns are. */
function byTitles(file: string, header: Row, rows: readonly string[][]): ListReading | undefined {
  const keys = header.cells.map(titleKey);
  const [id, chrom, pos, from, to] = Object.values(TITLES).map((title) => keys.findIndex((key) => title.test(key)));
  const hasRegions = chrom >= 0 && from >= 0 && to >= 0 && pos < 0;
  if (id >= 0 && !hasRegions) {
    const nameOf = (cells: string[]): string =>
      isNoValue(cells[id] ?? '') && chrom >= 0 && pos >= 0 ? `${cells[chrom]}:${cells[pos]}` : (cells[id] ?? '');
    return asIds(rows.map((cells) => [nameOf(cells)]));
  }
  if (!hasRegions && (chrom < 0 || pos < 0)) return undefined;
  const columns = hasRegions
    ? { chrom, from, to, isBed: /^(chrom)?start$/.test(keys[from]) }
    : { chrom, from: pos, to: pos };
  const reading = asPlaces(rows, columns);
  if (reading) return reading;
  const bad = rows.find((cells) => !asPlaces([cells], columns)) as string[];
  throw dataError(`the row ${quoted(bad.join(' '))} has no place in the columns that the titles name.`, { file });
}

/** A table without titles that has numbers in it. Only the genotypes can tell which are IDs. */
export interface UnclearList {
  rows: string[][];
  /** If it can be read so. */
  places?: ListReading;
}

async function rowsOf(file: string): Promise<Row[]> {
  const sheets = await sheetsOf(file);
  if (sheets && sheets.length > 1) {
    const names = firstFew(sheets.map(({ name }) => name));
    throw dataError(`the workbook has several sheets (${names}). Save the one with the SNPs alone.`, { file });
  }
  const batches = sheets ? [sheets[0].rows] : [];
  if (!sheets) for await (const batch of readRowBatches(file)) batches.push(batch);
  return batches
    .flat()
    .filter(({ cells }) => /[^\s-]/.test(cells.join('')) && !/^((track|browser)(\s|$)|```)/.test(cells[0]));
}

export async function readSnpList(file: string): Promise<(ListReading | UnclearList) & { checks: Check[] }> {
  const plain = await readPlainList(file);
  if (plain && !(plain.length > 0 && TITLES.id.test(titleKey(plain.at(0))))) return { ...ofNames(plain), checks: [] };
  const all = await rowsOf(file);
  const rows = all
    .filter(({ commented }) => !commented)
    .map((row) => row.cells.map((_, column) => fromTable(nameIn(row, column, file))));
  // The header is the last comment above the rows, or else stands among the first, under a few lines of title.
  const width = commonest(rows.slice(0, 200).map(({ length }) => length)).value;
  const start = all.findIndex(({ commented }) => !commented);
  for (let at = Math.max(0, start - 1); start >= 0 && at < Math.min(all.length, start + 4); at++) {
    if (all[at].cells.length < width || (at > start && all[at].commented)) continue;
    const titled = byTitles(file, all[at], rows.slice(at - start + 1));
    if (titled) return { ...titled, checks: verdictChecks(file, all[at]) };
    if (at >= start) break;
  }
  if (!rows.some((cells) => cells.length > 1 && cells.some((cell) => positionIn(cell) >= 0)))
    return { ...asIds(rows), checks: [] };
  const places =
    asPlaces(rows, { chrom: 0, from: 1, to: 2, isBed: true }) ?? asPlaces(rows, { chrom: 0, from: 1, to: 1 });
  return { rows, places, checks: [] };
}
