/** A table as it is printed: whole titles, even decimals, and each interval beside its estimate. */
import { max } from 'd3-array';
import { grouped } from '../../core/text/phrases.ts';
import type { Cell } from '../../core/text/table.ts';
import type { TableView } from '../../figures/model.ts';
import { typeset } from '../../figures/styled.ts';
import { isNumeric } from '../../figures/text/table.ts';

export interface PrintedColumn {
  name: string;
  title: string;
  /** Undefined for a column of text. */
  decimals?: number;
  /** What would round to 0 is shown as below the last decimal. */
  isProbability: boolean;
  cells: Cell[];
}

/** Three digits of the largest value. */
function evenDecimals(cells: readonly Cell[]): number {
  if (cells.every((cell) => cell === null || Number.isInteger(cell))) return 0;
  const largest = max(cells, (cell) => Math.abs(Number(cell))) as number;
  return Math.max(largest < 1000 ? 1 : 0, Math.min(8, 2 - Math.floor(Math.log10(largest))));
}

export function printedColumns({ columns, headings, rows }: TableView): PrintedColumn[] {
  return columns.map((name, at) => {
    const { title, unit, decimals } = headings?.[at] ?? { title: name };
    const cells = rows.map((row) => row[at] ?? null);
    return {
      name,
      title: typeset(unit ? `${title} (${unit})` : title),
      decimals: isNumeric(cells) ? (decimals ?? evenDecimals(cells)) : undefined,
      isProbability: /(^|_)[pq]$/.test(name),
      cells,
    };
  });
}

type Digits = Pick<PrintedColumn, 'decimals' | 'isProbability'>;

/** For a program to read: no sign on a zero, and a small probability with its digits. */
export function fixedNumber(value: number, { decimals = 0, isProbability }: Digits): string {
  if (isProbability && value > 0 && value < 10 ** -decimals) return value.toExponential(1);
  return value.toFixed(decimals).replace(/^-(?=[0.]*$)/, '');
}

export function numberInPrint(cell: Cell, column: Digits): string {
  if (typeof cell !== 'number') return cell ?? (column.decimals === undefined ? '' : '–');
  const least = 10 ** -(column.decimals ?? 0);
  if (column.isProbability && cell < least && least < 1) return `<${least.toFixed(column.decimals)}`;
  return fixedNumber(cell, column)
    .replace(/\d+/, (whole) => grouped(Number(whole)))
    .replace('-', '−');
}

export interface TextColumn {
  title: string;
  isNumeric: boolean;
  texts: string[];
}

/** The columns X_low and X_high go into brackets in the column X. */
export function textColumns(view: TableView): TextColumn[] {
  const columns = printedColumns(view);
  const limitsOf = ({ name }: PrintedColumn): PrintedColumn[] =>
    columns.filter((other) => other.name === `${name}_low` || other.name === `${name}_high`);
  const limits = columns.flatMap(limitsOf);
  return columns
    .filter((column) => !limits.includes(column))
    .map((column) => {
      const ends = limitsOf(column);
      const texts = column.cells.map((cell, row) => {
        const interval = ends.flatMap(({ cells }) => (cells[row] === null ? [] : numberInPrint(cells[row], column)));
        return numberInPrint(cell, column) + (interval.length === 2 ? ` (${interval.join(', ')})` : '');
      });
      return {
        title: column.title + (ends.length > 0 ? ' (95% CI)' : ''),
        isNumeric: column.decimals !== undefined,
        texts,
      };
    });
}
