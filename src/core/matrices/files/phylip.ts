/** PHYLIP distance matrices: square or either triangle, with rows that may run over several lines. */
import { dataError } from '../../errors.ts';
import { checkSampleCount } from '../../limits.ts';
import { CellCursor } from '../../text/cells.ts';
import { decodeText } from '../../text/decode.ts';
import { counted, quoted } from '../../text/phrases.ts';
import { PHYLIP_NAME_LENGTH } from '../write.ts';
import { type Allocate, MatrixBuilder, numberIn, type ReadMatrix } from './builder.ts';
import type { Lines } from './lines.ts';

/** Takes a row's name off the front of the cursor's line. */
export type NameStyle = (cursor: CellCursor) => string;

function nameUpTo(cursor: CellCursor, end: number): string {
  cursor.rest = Math.min(end, cursor.lineEnd);
  return decodeText(cursor.text, 0, cursor.rest).trim();
}

/** One word, as most programs write it; PHYLIP's own ten columns, which may hold spaces; or all before a tab. */
export const NAME_STYLES: readonly NameStyle[] = [
  (cursor) => cursor.take(1)[0] ?? '',
  (cursor) => nameUpTo(cursor, PHYLIP_NAME_LENGTH),
  (cursor) => nameUpTo(cursor, cursor.text.includes(9) ? cursor.text.indexOf(9) : cursor.lineEnd),
];

/** The number of rows, if this is the line that gives it. */
export function phylipCount(line: Buffer): number | undefined {
  const digits = /^\s*(\d+)\s*$/.exec(line.toString('latin1', 0, 1 << 16))?.[1];
  return digits === undefined ? undefined : Number(digits);
}

/** The columns that a row holds, from the first up to, not including, the second. */
type Shape = (row: number, size: number) => [number, number];

const SQUARE: Shape = (_, size) => [0, size];
const SHAPES: readonly Shape[] = [SQUARE, (row) => [0, row], (row) => [0, row + 1], (row, size) => [row + 1, size]];

/** A line of a wrapped row. A name may be a number too, so one at the margin must be a fraction that follows others. */
function continuesRow(line: Buffer, found: number): boolean {
  const cursor = new CellCursor(' ').open(line);
  if (!cursor.next() || Number.isNaN(numberIn(cursor))) return false;
  return cursor.start > 0 || (found > 0 && /[.,]/.test(cursor.string()));
}

/** The length of the first row tells the shape, so its lines are gathered before any cell is placed. */
async function readFirstRow(lines: Lines, builder: MatrixBuilder, cursor: CellCursor): Promise<Shape> {
  const parts = [cursor.text.subarray(cursor.rest)];
  let found = cursor.countRest();
  for (
    let line = await lines.peek();
    line && found < builder.size && continuesRow(line, found);
    line = await lines.peek()
  ) {
    await lines.take();
    parts.push(Buffer.from(' '), line);
    found += cursor.open(line).countRest();
  }
  const shape = SHAPES.find((each) => each(0, builder.size)[1] - each(0, builder.size)[0] === found);
  if (!shape) throw builder.wrongLength(0, found, builder.size);
  cursor.open(Buffer.concat(parts));
  placeCells(builder, cursor, 0, ...shape(0, builder.size));
  return shape;
}

/** Returns the column after the last one that the line has filled. */
function placeCells(builder: MatrixBuilder, cursor: CellCursor, row: number, from: number, end: number): number {
  let column = from;
  while (column < end && cursor.next()) builder.set(row, column++, cursor);
  return column;
}

async function readRow(lines: Lines, builder: MatrixBuilder, cursor: CellCursor, shape: Shape): Promise<void> {
  const row = builder.names.length - 1;
  const [first, end] = shape(row, builder.size);
  let column = placeCells(builder, cursor, row, first, end);
  for (
    let line = await lines.peek();
    line && column < end && continuesRow(line, column - first);
    line = await lines.peek()
  ) {
    await lines.take();
    column = placeCells(builder, cursor.open(line), row, column, end);
  }
  column += cursor.countRest();
  if (column !== end) throw builder.wrongLength(row, column - first, end - first);
}

/** Reads from the line after the count to the end of the file, which may hold many matrices. */
export async function* readPhylip(
  lines: Lines,
  firstCount: number,
  nameOf: NameStyle,
  allocate: Allocate,
): AsyncGenerator<ReadMatrix> {
  const cursor = new CellCursor(' ');
  for (let size: number | undefined = firstCount; size !== undefined; ) {
    const start = lines.number;
    checkSampleCount(size, lines.place);
    const builder = new MatrixBuilder(lines, size, allocate);
    let shape = SQUARE;
    for (let row = 0; row < size; row++) {
      const line = await lines.take();
      if (!line) throw builder.endsEarly(row);
      builder.addName(nameOf(cursor.open(line)));
      if (row === 0) shape = await readFirstRow(lines, builder, cursor);
      else await readRow(lines, builder, cursor, shape);
      builder.square = shape === SQUARE;
    }
    const next = await lines.take();
    size = next && phylipCount(next);
    if (next && size === undefined) {
      const found = quoted(decodeText(next, 0, Math.min(next.length, 100)).trim());
      throw dataError(
        `line ${start} announces ${counted(builder.size, 'row')}, but more follows: ${found}.`,
        lines.place,
      );
    }
    yield { format: 'PHYLIP', line: start, names: builder.names, distances: builder.distances };
  }
}
