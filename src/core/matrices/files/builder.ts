import { dataError, type PeasError } from '../../errors.ts';
import { checkName } from '../../limits.ts';
import type { CellCursor } from '../../text/cells.ts';
import { counted, grouped, quoted } from '../../text/phrases.ts';
import { type DistanceMatrix, pairIndex, type Triangle } from '../triangle.ts';
import type { Lines } from './lines.ts';

/** Gives the zeros for a matrix of this many names, or refuses the size. */
export type Allocate = (size: number) => Triangle;

export interface ReadMatrix extends DistanceMatrix {
  format: 'table' | 'PHYLIP' | 'MEGA';
  /** Where it starts. */
  line: number;
  /** MEGA files can put names in groups. */
  groups?: (string | null)[];
}

export const UNDEFINED = /^(|NA|N\/A|n\/c|-?NaN|[+-]?Inf(inity)?|null|\?|-+|\.|#N\/A)$/i;
/** Programs that compute both halves may differ in the last digit that they print. */
const SYMMETRY_TOLERANCE = 1e-5;
const ZERO_TOLERANCE = 1e-9;
/** Sums over all rows must stay finite. */
const LARGEST_DISTANCE = 1e15;

const POWERS_OF_TEN = Float64Array.from({ length: 16 }, (_, exponent) => Number(`1e${exponent}`));
const POINT = 46;

/** 1,234 is a thousand in one country and about one in another. */
const AMBIGUOUS_COMMA = /^[+-]?[1-9]\d{0,2},\d{3}$/;

function parseUnusual(cell: string): number {
  const text = (AMBIGUOUS_COMMA.test(cell) ? cell : cell.replace(',', '.')).replace('\u2212', '-');
  return /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(text) ? Number(text) : Number.NaN;
}

/** The cursor's cell as a number, or NaN. A decimal comma is understood. */
export function numberIn(cursor: CellCursor): number {
  const { text, start, end } = cursor;
  // Up to 15 digits are exact as a whole number, so one division rounds as a full parser would.
  if (end - start > 15) return parseUnusual(cursor.string());
  let digits = 0;
  let point = -1;
  for (let at = start; at < end; at++) {
    const digit = text[at] - 48;
    if (digit >= 0 && digit <= 9) digits = digits * 10 + digit;
    else if (text[at] === POINT && point < 0) point = at;
    else return parseUnusual(cursor.string());
  }
  if (end - start === (point < 0 ? 0 : 1)) return Number.NaN;
  return point < 0 ? digits : digits / POWERS_OF_TEN[end - point - 1];
}

/** Collects the names and cells of one matrix, and holds the checks that all formats share. */
export class MatrixBuilder {
  readonly size: number;
  readonly names: string[] = [];
  readonly distances: Triangle;
  /** The upper half comes first, and the lower must repeat it. */
  square = false;
  private readonly known = new Set<string>();
  private readonly lines: Lines;

  constructor(lines: Lines, size: number, allocate: Allocate) {
    this.lines = lines;
    this.size = size;
    this.distances = allocate(size);
  }

  fault(problem: string): PeasError {
    return dataError(problem, this.lines.place);
  }

  addName(name: string): void {
    if (name === '') throw this.fault(`name ${grouped(this.names.length + 1)} is empty.`);
    if (this.known.has(checkName(name, this.lines.place))) {
      throw this.fault(`the name ${quoted(name)} is repeated. Give each row its own name.`);
    }
    this.known.add(name);
    this.names.push(name);
  }

  /** Takes the cursor's cell. */
  set(row: number, column: number, cursor: CellCursor): void {
    const value = numberIn(cursor);
    if (row === column) {
      this.checkDiagonal(row, value, cursor.string());
      return;
    }
    if (!(Math.abs(value) <= LARGEST_DISTANCE)) throw this.unusable(row, column, value, cursor.string());
    const pair = pairIndex(row, column);
    if (this.square && column < row) {
      const mirror = this.distances[pair];
      if (Math.abs(value - mirror) > ZERO_TOLERANCE + SYMMETRY_TOLERANCE * Math.abs(value)) {
        const values = `${this.pair(row, column)} is ${value}, but the other way it is ${mirror}`;
        throw this.fault(`the matrix is not symmetric: the distance ${values}.`);
      }
    }
    this.distances[pair] = value;
  }

  endsEarly(rowsRead: number): PeasError {
    return this.fault(`the file ends after ${grouped(rowsRead)} of ${counted(this.size, 'row')}. Is it cut off?`);
  }

  wrongLength(row: number, found: number, expected: number): PeasError {
    const has = `${counted(found, 'distance')}, where ${grouped(expected)} should be`;
    return this.fault(`the row of ${quoted(this.names[row])} has ${has}.`);
  }

  private pair(row: number, column: number): string {
    const other = column < this.names.length ? quoted(this.names[column]) : `number ${grouped(column + 1)}`;
    return `from ${quoted(this.names[row])} to ${other}`;
  }

  private checkDiagonal(row: number, value: number, cell: string): void {
    if (Math.abs(value) <= ZERO_TOLERANCE || UNDEFINED.test(cell)) return;
    const advice = value === 1 ? ' If these are similarities, take each from 1.' : '';
    throw this.fault(`the distance from ${quoted(this.names[row])} to itself is ${quoted(cell)}, not 0.${advice}`);
  }

  private unusable(row: number, column: number, value: number, cell: string): PeasError {
    const subject = `the distance ${this.pair(row, column)} is`;
    if (UNDEFINED.test(cell)) {
      return this.fault(`${subject} ${cell || 'empty'}. A tree needs every distance: leave one of the two out.`);
    }
    if (AMBIGUOUS_COMMA.test(cell)) {
      return this.fault(`${subject} ${quoted(cell)}, where the comma could mark decimals or thousands. Use a point.`);
    }
    return this.fault(`${subject} ${quoted(cell)}, which is ${Number.isNaN(value) ? 'not a number' : 'too large'}.`);
  }
}
