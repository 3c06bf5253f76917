import { rounded } from '../../core/text/phrases.ts';
import { intervalsRange } from '../layout.ts';
import type { IntervalsView } from '../model.ts';
import { colourAt } from '../palette.ts';
import { roundAxis, scaleOf } from '../scales.ts';
import { bottomAxis, GRID, tickCount } from './frame.ts';
import { fitted, widestLabel } from './lettering.ts';
import { DASHED, type Drawing, INK, label, segment, stroke } from './markup.ts';
import { symbol } from './symbols.ts';

const [TOP, SIZE] = [8, 10];

/** A significant estimate differs in symbol as well as in colour. */
export function intervalsDrawing(view: IntervalsView, width = 620): Drawing {
  const { rows, reference } = view;
  const names = rows.map(({ name }) => fitted(name, width * 0.5, SIZE));
  // A browser without Helvetica or Arial takes a wider font.
  const [left, right] = [18 + 1.06 * widestLabel(names, SIZE), width - 22];
  const step = rows.length <= 12 ? 22 : 15;
  const bottom = TOP + rows.length * step + 2;
  const axis = { ...roundAxis(intervalsRange(view), tickCount(right - left) + 1), label: view.xLabel };
  const x = scaleOf(axis, left, right);
  const under = bottomAxis(axis, [left, right], bottom, width);
  const body = rows.flatMap(({ name, value, low, high, significant }, row) => {
    const y = TOP + (row + 0.5) * step;
    const swatch = { name, colour: colourAt(significant ? 1 : 0), shape: significant ? 3 : 0 };
    const hasInterval = low !== null && high !== null;
    const hover = `${name}: ${rounded(value, 4)}${hasInterval ? ` (${rounded(low, 4)} to ${rounded(high, 4)})` : ''}`;
    return [
      stroke(segment(left, y, right, y), GRID),
      label(left - 8, y, names[row], { anchor: 'end', size: SIZE }),
      ...(hasInterval ? [stroke(segment(x(low), y, x(high), y), swatch.colour, 1.6)] : []),
      symbol(swatch, [x(value), y], 3.5, hover),
    ];
  });
  if (reference !== undefined) body.push(stroke(segment(x(reference), TOP, x(reference), bottom), INK, 1, DASHED));
  return { width, height: under.height, body: [...body, ...under.body] };
}
