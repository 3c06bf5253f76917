import { type Axis, type Range, type Scale, scaleOf, type Tick } from '../scales.ts';
import { faint, type Line, type Size, type Span, type Style } from './line.ts';
import { clip, padStart, spaces, textWidth, widest } from './width.ts';

/** Joins neighbouring cells of one style, which keeps the escape codes few on a slow link. */
export function joinCells(cells: readonly (Span | undefined)[]): Line {
  const line: Line = [];
  for (const cell of cells) {
    const last = line.at(-1);
    const same =
      last &&
      last.inverse === cell?.inverse &&
      (!cell || (last.colour === cell.colour && last.bold === cell.bold && last.dim === cell.dim));
    if (same) last.text += cell?.text ?? ' ';
    else line.push({ text: ' ', ...cell });
  }
  return line;
}

/** A plot of character cells inside two axes. Row 0 is at the bottom. */
export class Canvas {
  readonly rows: number;
  readonly rowOf: Scale;
  private readonly labels = new Map<number, string>();
  private readonly margin: number;
  private readonly width: number;
  private readonly cells: (Span | undefined)[][];
  columns: number;

  /** `size` includes the axes and their labels. With `fromFloor`, values fill rows as bars do. */
  constructor({ width, height }: Size, yAxis: (mostTicks: number) => Axis, fromFloor = false) {
    this.rows = Math.max(2, height - 3);
    const axis = yAxis(Math.max(1, Math.min(6, Math.floor(this.rows / 2))));
    const scale = fromFloor ? scaleOf(axis, -1, this.rows - 1) : scaleOf(axis, 0, this.rows - 1);
    this.rowOf = (value) => Math.round(scale(value));
    for (const { value, label } of axis.ticks) this.labels.set(this.rowOf(value), label);
    this.margin = widest([...this.labels.values()]) + 1;
    this.width = width;
    this.columns = Math.max(2, width - this.margin - 2);
    this.cells = Array.from({ length: this.rows }, () => []);
  }

  columnScale(axis: { range: Range; log?: boolean }): Scale {
    const scale = scaleOf(axis, 0, this.columns - 1);
    return (value) => Math.round(scale(value));
  }

  put(column: number, row: number, text: string, style?: Style): void {
    if (this.cells[row] && column >= 0 && column < this.columns) this.cells[row][column] = { text, ...style };
  }

  isEmpty(column: number, row: number): boolean {
    return this.cells[row]?.[column] === undefined;
  }

  /** The values of `ticks` are columns; earlier ticks win where labels would touch. */
  lines(ticks: Tick[], xLabel: string, yLabel: string): Line[] {
    const plot = this.cells.map((cells, row): Line => {
      const label = this.labels.get(row);
      return [...faint(padStart(label ? `${label} ┤` : '│', this.margin + 1)), ...joinCells(cells)];
    });
    const placed = this.placeLabels(ticks);
    const rule = Array.from({ length: this.columns }, (_, at) =>
      placed.some(({ value }) => value === at) ? '┬' : '─',
    );
    let numbers = '';
    for (const { start, label } of placed) numbers += spaces(start - textWidth(numbers)) + label;
    const floor = this.labels.get(-1) ?? '';
    const named = [yLabel && `↑ ${yLabel}`, xLabel && `→ ${xLabel}`].filter(Boolean).join('   ');
    return [
      ...plot.reverse(),
      faint(`${padStart(`${floor} └`, this.margin + 1)}${rule.join('')}`),
      faint(numbers),
      faint(clip(spaces(Math.min(this.margin, this.width - textWidth(named))) + named, this.width)),
    ];
  }

  private placeLabels(ticks: Tick[]): (Tick & { start: number })[] {
    const placed: (Tick & { start: number; end: number })[] = [];
    for (const tick of ticks) {
      const label = clip(tick.label, 16);
      const size = textWidth(label);
      const start = Math.max(0, Math.min(this.margin + 1 + tick.value - (size >> 1), this.width - size));
      const end = start + size;
      if (placed.every((other) => start > other.end || end < other.start)) placed.push({ ...tick, label, start, end });
    }
    return placed.sort((a, b) => a.start - b.start);
  }
}
