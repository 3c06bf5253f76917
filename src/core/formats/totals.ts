/** The row of sums or means that people put under a table. */
import { CellCursor, type Separator } from '../text/cells.ts';
import { quoted } from '../text/phrases.ts';
import type { Line } from '../text/text-file.ts';
import type { OpenContext } from './reader.ts';

export function isTotalLabel(cell: string): boolean {
  return /^((grand |sub)?totals?|sum|mean|average|count):?$/i.test(cell);
}

/** For the first cell of every row, so most are passed without making a string. */
export function isTotalCell(cursor: CellCursor): boolean {
  return cursor.end - cursor.start <= 13 && cursor.text[cursor.end - 1] > 57 && isTotalLabel(cursor.string());
}

/** For samples in rows, where only the last rows can be totals. They are named once, however often the file is read. */
export function withoutTotals(
  file: string,
  separator: Separator,
  context: OpenContext,
): (lines: AsyncIterable<Line>) => AsyncGenerator<Line> {
  let isSaid = false;
  return async function* (lines) {
    let held: { line: Line; label: string }[] = [];
    for await (const line of lines) {
      const [label = ''] = new CellCursor(separator).open(line.bytes).take(1);
      if (isTotalLabel(label) && held.length < 10) held.push({ line, label });
      else {
        yield* [...held.map((row) => row.line), line];
        held = [];
      }
    }
    for (const { line, label } of isSaid ? [] : held)
      context.say('Skipped', `the row ${quoted(label)} in line ${line.number} of ${file}, which is no sample`);
    isSaid = true;
  };
}
