/**
 * A STRUCTURE file (manual of version 2.3, section 2) may start with rows of locus names and map distances. Each sample
 * then has one or two rows: a name, a population and other columns, any of which may be absent, and its alleles.
 */
import { statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { readBytes } from '../../files.ts';
import { CellCursor, cellsOf, isComment, type Separator } from '../../text/cells.ts';
import { commonest } from '../../text/rows.ts';
import type { Line } from '../../text/text-file.ts';
import { companion, hasEnding, isFile, prefixOf } from '../companions.ts';
import { headCells, looseSeparatorOf, wholeLines } from '../first-lines.ts';
import type { Head } from '../reader.ts';
import format from './format.ts';

/** STRUCTURE's mainparams states the layout that the data file does not. */
export interface MainParameters {
  path: string;
  text: string;
  number(key: string): number | undefined;
}

/** PREFIX.mainparams or mainparams beside the file, if its INFILE is this file. */
export function mainParametersOf(data: string): MainParameters | undefined {
  for (const path of [`${prefixOf(data)}.mainparams`, join(dirname(data), 'mainparams')].filter(isFile)) {
    const text = readBytes(path, 0, Math.min(statSync(path).size, 1 << 16)).toString();
    const values = new Map(
      [...text.matchAll(/^[ \t]*#define[ \t]+(\w+)[ \t]+(\S+)/gm)].map(([, key, value]) => [key, value]),
    );
    if (basename(values.get('INFILE') ?? '') !== basename(data).replace(/\.gz$/, '')) continue;
    const number = (key: string): number | undefined =>
      /^-?\d{1,9}$/.test(values.get(key) ?? '') ? Number(values.get(key)) : undefined;
    return { path, text, number };
  }
  return undefined;
}

/** The name, population, flag, location and phenotype, and a few of the user's own. */
export const MOST_LEADING = 12;

export interface MeasuredLine extends Line {
  width: number;
  /** The first cells. */
  start: string[];
}

export interface Shape {
  separator: Separator;
  width: number;
  /** What stands above the samples, without comments. */
  above: MeasuredLine[];
  /** The first rows of samples. */
  rows: MeasuredLine[];
  /** Each name is on two rows. */
  isPaired: boolean;
  /** The row of locus names, with how many of its cells are titles of other columns. */
  header?: { line: MeasuredLine; titles: number; namesAlleles: boolean };
  /** The columns before the alleles, where the header shows it. */
  leading?: number;
}

export const TITLE =
  /^(pop(ulation|data|flag)?|loc(ation|data)|phenotype|group|site|region|sex|flag)_?(id|name|code)?$/i;

/** A name and a population may be words. With `isNamed` the first must be one, as in no row of numbered loci. */
export function areAlleles(cells: readonly string[], isNamed = false): boolean {
  if (isNamed && /^-?[\d.]+$/.test(cells[0])) return false;
  const numbers = cells.slice(2).filter((cell) => /^(-?\d{1,4}(\.0)?|NA)$/.test(cell)).length;
  return cells.length >= 3 && numbers >= 0.8 * (cells.length - 2);
}

function arePaired(rows: readonly MeasuredLine[]): boolean {
  const names = rows.map(({ start }) => start[0]);
  const pairs = names.filter((name, row) => row % 2 === 1 && name === names[row - 1]).length;
  // The rows of a .ped share their family, and differ in the second column.
  const agree = rows.every(
    ({ start }, row) =>
      row % 2 === 0 ||
      names[row] !== names[row - 1] ||
      start[1] === rows[row - 1].start[1] ||
      /^-?\d{1,3}$/.test(start[1]),
  );
  return pairs > 0 && agree && pairs >= 0.8 * Math.floor(rows.length / 2) && (rows.length < 3 || names[2] !== names[0]);
}

function readHeader(shape: Shape): Pick<Shape, 'header' | 'leading'> {
  const { above, width, isPaired } = shape;
  const leadingBeside = (line: MeasuredLine): number => width - line.width * (isPaired ? 1 : 2);
  const fitting = above.filter((line) => leadingBeside(line) >= 1 && leadingBeside(line) <= MOST_LEADING);
  // Rows of map distances and recessive alleles follow the names, and are as long.
  const named = fitting.find(({ width }) => width === above.at(-1)?.width);
  if (named) return { header: { line: named, titles: 0, namesAlleles: false }, leading: leadingBeside(named) };

  const last = above.at(-1);
  if (!last || last.width > width || last.width < width - MOST_LEADING) return {};
  let titles = last.width === width ? 1 : 0;
  while (TITLE.test(last.start[titles] ?? '')) titles++;
  const names = last.start.slice(titles);
  const areDoubled =
    names.length > 1 && names.every((name, column) => (name === names[column - 1]) === (column % 2 === 1));
  if (/^chr/i.test(last.start[0]) || !(isPaired || areDoubled)) return {};
  return { header: { line: last, titles, namesAlleles: !isPaired }, leading: width - last.width + titles };
}

export async function shapeOf(head: Head): Promise<Shape | undefined> {
  const separator = looseSeparatorOf(head);
  const lines = (await wholeLines(head.file, 60))
    .filter(({ bytes }) => !isComment(bytes))
    .map((line): MeasuredLine => {
      const cursor = new CellCursor(separator).open(line.bytes);
      // A row of locus names may be indented by empty cells.
      const indent = cellsOf(line.bytes, separator, MOST_LEADING + 1).findIndex(Boolean);
      cursor.take(Math.max(0, indent));
      const bytes = line.bytes.subarray(cursor.rest);
      return { ...line, bytes, width: cursor.countRest(), start: cellsOf(bytes, separator, 40) };
    });
  const width = commonest(lines.filter(({ start }) => areAlleles(start)).map((line) => line.width)).value;
  const first = lines.findIndex((line) => line.width === width && areAlleles(line.start));
  if (first < 0) return undefined;
  const rows = lines.slice(first);
  const shape = { separator, width, above: lines.slice(0, first), rows, isPaired: arePaired(rows) };
  return { ...shape, ...readHeader(shape) };
}

export async function isStructure(head: Head): Promise<boolean> {
  const { file, lines } = head;
  const separator = looseSeparatorOf(head);
  const rows = lines.filter(({ bytes }) => !isComment(bytes)).map((line) => headCells(line, separator, 40));
  if (!rows.slice(-2).some((cells) => areAlleles(cells)) || hasEnding(file.path, ['.ped', '.tped', '.012']))
    return false;
  if (hasEnding(file.path, format.endings) || mainParametersOf(file.path)) return true;
  if (companion(prefixOf(file.path), '.map', '.info', '.tfam', '.sample') || companion(file.path, '.indv'))
    return false;
  const shape = await shapeOf(head);
  if (!shape?.header) return shape?.isPaired === true && shape.width > 6 && shape.rows.length >= 4;
  return shape.isPaired || shape.header.line.width >= 2;
}
