import type { Window } from '../../core/genome/windows.ts';
import type { Cell } from '../../core/text/table.ts';
import type { TableView } from '../../figures/model.ts';

const LISTED = 10;

/** The windows with the highest values, of any section of a scan. */
export class HighestWindows {
  readonly windows: { section: number; window: Window; snps: number; value: number }[] = [];
  private bar = -Infinity;

  add(section: number, window: Window, snps: number, value: number): void {
    if (!(value > this.bar)) return;
    this.windows.push({ section, window, snps, value });
    this.windows.sort((a, b) => b.value - a.value).splice(LISTED);
    this.bar = this.windows[LISTED - 1]?.value ?? -Infinity;
  }

  /** As in the scan's table. `labels` are those of each section. */
  rows(labels: readonly string[][]): Cell[][] {
    return this.windows.map(({ section, window: { chrom, from, to }, snps, value }) => [
      ...labels[section],
      chrom,
      from,
      to,
      snps,
      value,
    ]);
  }
}

/** The value leads on screen, where long names would push it out of view. */
export function highestTable(id: string, title: string, columns: string[], rows: Cell[][]): TableView {
  const lastFirst = <T>(cells: readonly T[]): T[] => [...cells.slice(-1), ...cells.slice(0, -1)];
  const caption = 'Windows with few SNPs reach high values by chance.';
  return { kind: 'table', id, title, caption, columns: lastFirst(columns), rows: rows.map(lastFirst) };
}
