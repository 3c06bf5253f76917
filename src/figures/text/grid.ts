import { gridRange } from '../layout.ts';
import type { GridView } from '../model.ts';
import { exactAxis, scaleOf } from '../scales.ts';
import { Canvas } from './canvas.ts';
import { shadeAt, shadeKey } from './heat-map.ts';
import { clipLine, faint, type Line, type Size } from './line.ts';

/** A mark that covers several cells shows the largest. */
export function gridLines(view: GridView, { width, height }: Size): Line[] {
  const { values } = view;
  const [columns, rows] = [values[0]?.length ?? 0, values.length];
  const size = { width, height: Math.min(height - 1, rows + 3) };
  const canvas = new Canvas(size, (most) => exactAxis([0, Math.max(1, rows - 1)], most, 1));
  const cell = Math.max(1, Math.min(3, Math.floor(canvas.columns / columns)));
  canvas.columns = Math.min(canvas.columns, cell * columns);
  const columnOf = (x: number): number => Math.floor((x * canvas.columns) / columns);
  const range = gridRange(view);
  const share = scaleOf({ range, log: true }, 0, 1);
  const cells = values.flatMap((row, y) => row.map((value, x) => ({ x, y, value: value ?? 0 })));
  for (const { x, y, value } of cells.filter(({ value }) => value > 0).sort((a, b) => a.value - b.value)) {
    const { text, colour } = shadeAt(share(value));
    for (let part = 0; part < cell; part++) canvas.put(columnOf(x) + part, canvas.rowOf(y), text, { colour });
  }
  const { ticks } = exactAxis([0, Math.max(1, columns - 1)], Math.max(2, Math.floor(canvas.columns / 8)), 1);
  const placed = ticks.map(({ value, label }) => ({ value: columnOf(value) + (cell >> 1), label }));
  const key = [...shadeKey(range, 2), ...faint(`  ${view.valueLabel}, on a log scale`)];
  return [...canvas.lines(placed, view.xLabel, view.yLabel), key].map((line) => clipLine(line, width));
}
