/** Rows of a table that hold no calls: sums or means under it, dashes or units under its header, and comments. */
import { CellCursor, cellsOf, type Separator } from '../text/cells.ts';
import { firstFew, quoted } from '../text/phrases.ts';
import type { Line, LineOptions } from '../text/text-file.ts';
import type { OpenContext } from './reader.ts';

const MOST_OTHER_ROWS = 1000;

export function isTotalLabel(cell: string): boolean {
  return /^((grand |sub)?totals?|sum|mean|average|count):?$/i.test(cell);
}

const DASHES = /^[-=_–—:|+]*$/;
/** A number, or a call in letters that is no unit as well. */
const DATA = /^(-?\d|([ACGTRYSWKMHBacbt]|[ACGTBacgtb][/|:]?[ACGTBacgtb])$)/;

/** It has no name and no call. A header may lack its name too, but then its cells differ. */
function isFiller(cursor: CellCursor, label: string): boolean {
  if (!DASHES.test(label) && !/^(units?:?|[([].*[)\]])$/i.test(label)) return false;
  const { rest } = cursor;
  const words = new Set<string>();
  let [cells, hasData] = [1, false];
  for (; !hasData && cursor.next(); cells++) {
    const cell = cursor.string();
    hasData = DATA.test(cell);
    if (!DASHES.test(cell) && words.size < 10_000) words.add(cell);
  }
  cursor.rest = rest;
  return !hasData && (label !== '' || words.size * 2 < cells);
}

/** Moves to the first cell of a row and says why it is no data, if so. Most rows are passed without making a string. */
export function otherRow(cursor: CellCursor): 'totals' | 'filler' | undefined {
  if (!cursor.next()) return undefined;
  const last = cursor.text[cursor.end - 1];
  if (cursor.end > cursor.start && last >= 48 && last <= 57) return undefined;
  const label = cursor.string();
  if (isTotalLabel(label)) return 'totals';
  return isFiller(cursor, label) ? 'filler' : undefined;
}

/**
 * For samples in rows, of which only the last can be totals. Yields the lines below line `above`. The others are named
 * once, however often the file is read.
 */
export function sampleLines(
  file: string,
  separator: Separator,
  above: number,
  context: OpenContext,
): (lines: AsyncIterable<Line>) => AsyncGenerator<Line> {
  let isSaid = false;
  const cursor = new CellCursor(separator);
  return async function* (lines) {
    let held: Line[] = [];
    const fillers: string[] = [];
    for await (const line of lines) {
      if (line.number <= above) continue;
      const kind = otherRow(cursor.open(line.bytes));
      if (kind === 'filler' && fillers.length < MOST_OTHER_ROWS) fillers.push(String(line.number));
      else if (kind === 'totals' && held.length < 10) held.push(line);
      else {
        yield* [...held, line];
        held = [];
      }
    }
    if (isSaid) return;
    isSaid = true;
    if (fillers.length > 0) context.say('Skipped', `the dashes or units in line ${firstFew(fillers)} of ${file}`);
    for (const { bytes, number } of held) {
      const [label] = cursor.open(bytes).take(1);
      context.say('Skipped', `the row ${quoted(label)} in line ${number} of ${file}, which is no sample`);
    }
  };
}

/** For formats in which # starts a comment: one that is as long as a sample's row is named, since it may be one. */
export function namingComments(file: string, separator: Separator, width: number, context: OpenContext): LineOptions {
  const named = new Set<number>();
  const onComment = (bytes: Buffer, line: number): void => {
    if (named.has(line) || named.size === MOST_OTHER_ROWS) return;
    const cursor = new CellCursor(separator).open(bytes);
    const [label] = cursor.take(1);
    if (1 + cursor.countRest() < width || !DATA.test(cellsOf(bytes, separator, width).at(-1) ?? '')) return;
    named.add(line);
    context.say('Skipped', `the row ${quoted(label)} in line ${line} of ${file}, since # starts a comment`);
  };
  return { dropsComments: true, onComment };
}
