/** A table with names in its first row and column: square, or with one half left empty or NA. */
import { checkSampleCount, MAX_SAMPLES } from '../../limits.ts';
import { CellCursor, cellsOf, isComment, SEPARATORS, type Separator } from '../../text/cells.ts';
import { fromTable } from '../../text/escape.ts';
import { counted, quoted } from '../../text/phrases.ts';
import { type Allocate, MatrixBuilder, type ReadMatrix, UNDEFINED } from './builder.ts';
import type { Lines } from './lines.ts';

export interface TableHeader {
  separator: Separator;
  names: string[];
}

/** The first row of a matrix without names, as PLINK writes it: 0, then fractions. */
export function isRowOfNumbers(line: Buffer): boolean {
  return /^\s*0(\.0*)?([\s,;]+\d*\.\d+){2}/.test(line.toString('latin1', 0, 200));
}

/**
 * A header is known by the row under it, which starts with one of its names and goes on with the diagonal. A row of
 * fractions that is as long will do too, so that a fault in the first row is reported as that.
 */
export function tableHeader(line: Buffer, below: Buffer): TableHeader | undefined {
  for (const separator of SEPARATORS) {
    const [cells, row] = [line, below].map((each) => cellsOf(each, separator, MAX_SAMPLES + 2));
    const [rowName, diagonal = ''] = row;
    // R leaves out the corner cell.
    const names = cells[0] === rowName && cells[1] !== rowName ? cells : cells.slice(1);
    const isNamed = names.includes(rowName) && /^(|-+|NA|[+-]?[\d.,]+(e.+)?)$/i.test(diagonal);
    const isAsLong = row.length === names.length + 1 && row.slice(2).some((cell) => /^\d*[.,]\d+$/.test(cell));
    if (isNamed || isAsLong) return { separator, names: names.map(fromTable) };
  }
  return undefined;
}

function isEmpty(cursor: CellCursor): boolean {
  return cursor.end === cursor.start || UNDEFINED.test(cursor.string());
}

/** The remaining cells, up to the last that holds something. */
function countFilled(cursor: CellCursor): number {
  let filled = 0;
  for (let passed = 1; cursor.next(); passed++) if (!isEmpty(cursor)) filled = passed;
  return filled;
}

class TableRows {
  private readonly builder: MatrixBuilder;
  private readonly cursor: CellCursor;
  /** The first two rows show which halves are filled. */
  private hasUpper = true;
  hasLower = true;

  constructor(builder: MatrixBuilder, separator: Separator) {
    this.builder = builder;
    this.cursor = new CellCursor(separator);
  }

  nameOf(line: Buffer): string {
    return fromTable(this.cursor.open(line).take(1)[0] ?? '');
  }

  /** For the line whose name has just been taken. */
  readCells(row: number): void {
    const { builder, cursor } = this;
    if (row < 2) this.learnHalves(row);
    const [first, end] = [this.hasLower ? 0 : row, this.hasUpper ? builder.size : row + 1];
    let column = 0;
    for (; column < end && cursor.next(); column++) {
      if (column >= first) builder.set(row, column, cursor);
      else if (!isEmpty(cursor)) throw builder.wrongLength(row, end - column, end - first);
    }
    const found = column + (this.hasUpper ? cursor.countRest() : countFilled(cursor));
    const lacksOnlyDiagonal = !this.hasUpper && found === row;
    if (found !== end && !lacksOnlyDiagonal) throw builder.wrongLength(row, Math.max(0, found - first), end - first);
  }

  /** Whether the line whose name has just been taken is the second of a lower half, whose empty first was left out. */
  startsLowerHalf(): boolean {
    const { cursor } = this;
    const { rest } = cursor;
    this.hasUpper = countFilled(cursor) !== 1;
    cursor.rest = rest;
    return !this.hasUpper;
  }

  private learnHalves(row: number): void {
    const { cursor } = this;
    const { rest } = cursor;
    if (row === 0) this.hasUpper = countFilled(cursor) > 1;
    else this.hasLower = !this.hasUpper || !UNDEFINED.test(cursor.take(1)[0] ?? 'none');
    this.builder.square = this.hasUpper && this.hasLower;
    cursor.rest = rest;
  }
}

export async function readTable(lines: Lines, header: TableHeader, allocate: Allocate): Promise<ReadMatrix> {
  const { names, separator } = header;
  const start = lines.number;
  checkSampleCount(names.length, lines.place);
  const builder = new MatrixBuilder(lines, names.length, allocate);
  for (const name of names) builder.addName(name);
  const rows = new TableRows(builder, separator);
  let row = 0;
  for (let line = await lines.take(); line; line = await lines.take()) {
    const name = rows.nameOf(line);
    if (row === 0 && name === names[1] && rows.startsLowerHalf()) row++;
    if (name === names[row]) rows.readCells(row++);
    else if (isComment(line)) continue;
    else if (row === names.length) {
      throw builder.fault(`the header has ${counted(row, 'name')}, but there is a further row, ${quoted(name)}.`);
    } else {
      const order = 'Rows must have the names of the columns, in the same order.';
      throw builder.fault(`this row is named ${quoted(name)}, where ${quoted(names[row])} should come. ${order}`);
    }
  }
  // The last row of an upper half has nothing in it, and may be left out.
  if (row < names.length - Number(!rows.hasLower)) throw builder.endsEarly(row);
  return { format: 'table', line: start, names, distances: builder.distances };
}
