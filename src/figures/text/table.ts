import { counted, rounded } from '../../core/text/phrases.ts';
import type { Cell } from '../../core/text/table.ts';
import type { TableView } from '../model.ts';
import { faint, type Line, plain, type Size } from './line.ts';
import { clip, clipApart, padEnd, padStart, widest } from './width.ts';

const GAP = '  ';
const NARROWEST_TEXT = 12;

export function cellText(cell: Cell): string {
  if (typeof cell === 'string') return cell;
  if (cell === null || Number.isInteger(cell)) return rounded(cell);
  if (Math.abs(cell) < 1e-4) return cell.toExponential(2);
  return rounded(Math.abs(cell) >= 1e4 ? Math.round(cell) : cell);
}

export function isNumeric(cells: readonly Cell[]): boolean {
  return cells.every((cell) => typeof cell !== 'string');
}

/** Pads the numbers of a column so that their decimal points are in line when they are set to the right. */
function alignedNumbers(cells: readonly Cell[]): string[] {
  const texts = cells.map(cellText);
  const fraction = (text: string): number => (text.includes('.') ? text.length - text.indexOf('.') : 0);
  const longest = texts.reduce((most, text) => Math.max(most, fraction(text)), 0);
  return texts.map((text) => text + ' '.repeat(longest - fraction(text)));
}

/** Shortens the widest columns of text first. What still does not fit is left out and counted. */
export function tableLines(view: Pick<TableView, 'columns' | 'rows'>, { width, height }: Size): Line[] {
  const rows = view.rows.length < height ? view.rows : view.rows.slice(0, Math.max(1, height - 2));
  const columns = view.columns.map((name, index) => {
    const cells = rows.map((row) => row[index] ?? null);
    const numeric = isNumeric(cells);
    const texts = [name, ...(numeric ? alignedNumbers(cells) : cells.map(cellText))];
    const least = Math.max(NARROWEST_TEXT, numeric ? widest(texts.slice(1)) : 0);
    return { numeric, texts, least, width: Math.min(width, widest(texts)) };
  });
  const total = (): number => columns.reduce((sum, column) => sum + column.width + GAP.length, -GAP.length);
  while (total() > width) {
    const [loosest] = columns.filter((each) => each.width > each.least).sort((a, b) => b.width - a.width);
    if (loosest) loosest.width--;
    else columns.pop();
  }

  const padded = columns.map(({ texts, width, numeric }) =>
    clipApart(texts, width).map((text) => (numeric ? padStart : padEnd)(text, width)),
  );
  const lines = [view.columns, ...rows].map((_, row) =>
    plain(padded.map((texts) => texts[row]).join(GAP), { dim: row === 0 }),
  );
  const more = [
    view.rows.length > rows.length && counted(view.rows.length - rows.length, 'more row'),
    view.columns.length > columns.length && counted(view.columns.length - columns.length, 'more column'),
  ].filter(Boolean);
  return more.length > 0 ? [...lines, faint(clip(`… ${more.join(' and ')}`, width))] : lines;
}
