import { type Axis, type Scale, scaleOf, type Tick } from '../scales.ts';
import { fitted, labelWidth, paragraph, widestLabel, wrapped } from './lettering.ts';
import { type Drawing, label, segment, stroke } from './markup.ts';

export interface Frame extends Drawing {
  x: Scale;
  y: Scale;
  left: number;
  right: number;
  top: number;
  bottom: number;
}

export type LabelledAxis = Axis & { label: string };

export const TICK_SIZE = 11;
export const GRID = '#ececec';
export const RIGHT_MARGIN = 14;
const TOP = 12;
const TICK = 4;

/** How many ticks suit an axis across a figure of this width. */
export function tickCount(width: number): number {
  return Math.max(3, Math.min(10, Math.floor(width / 75)));
}

/** Numbers as in print: with the same decimals along an axis, and a true minus. Names stay as they are. */
function ticksInPrint({ ticks, log }: Axis): Tick[] {
  if (!ticks.every(({ value, label }) => /^-?[\d.]+$/.test(label) && Number(label) === value)) return ticks;
  const decimals = Math.max(0, ...ticks.map(({ label }) => label.split('.')[1]?.length ?? 0));
  return ticks.map(({ value, label }) => ({
    value,
    label: (log || value === 0 ? label : value.toFixed(decimals)).replace('-', '−'),
  }));
}

/** Ticks and the title under a plot. A label that would touch the one before it, or the edge, is left out. */
export function bottomAxis(axis: LabelledAxis, [left, right]: number[], bottom: number, width: number): Drawing {
  const x = scaleOf(axis, left, right);
  const body: string[] = [];
  let lines = segment(left, bottom, right, bottom);
  let taken = 0;
  for (const tick of ticksInPrint(axis)) {
    const text = fitted(tick.label, 120, TICK_SIZE);
    const [at, half] = [x(tick.value), labelWidth(text, TICK_SIZE) / 2];
    if (at - half < taken || at + half > width) continue;
    taken = at + half + 4;
    lines += segment(at, bottom, at, bottom + TICK);
    body.push(label(at, bottom + 13, text, { anchor: 'middle', size: TICK_SIZE }));
  }
  const top = bottom + (axis.ticks.length > 0 ? 23 : 4);
  const middle = Math.min((left + right) / 2, Math.max(width / 2, width - 4 - labelWidth(axis.label) / 2));
  const title = paragraph(middle, top, axis.label, 2 * Math.min(middle, width - middle) - 7, { anchor: 'middle' });
  return { width, height: top + title.height + 8, body: [stroke(lines), ...body, ...title.body] };
}

/** The upright title of a plot that runs from `top` to `bottom`. */
export function sideTitle(text: string, top: number, bottom: number): Drawing {
  const lines = wrapped(text, bottom - top + 2 * TOP - 4);
  const body = lines.map((line, row) =>
    label(13 + row * 14, (top + bottom) / 2, line, { anchor: 'middle', turn: -90 }),
  );
  return { width: 8 + lines.length * 14, height: bottom, body };
}

/** Axes around a plot, which takes what they leave of `width`. Its height may follow from that. */
export function frame(xAxis: LabelledAxis, yAxis: LabelledAxis, width: number, plotHeight: number): Frame {
  const bottom = TOP + plotHeight;
  const title = sideTitle(yAxis.label, TOP, bottom);
  const yTicks = ticksInPrint(yAxis);
  const tickLabels = yTicks.map((tick) => tick.label);
  const left = title.width + 12 + widestLabel(tickLabels, TICK_SIZE);
  const right = width - RIGHT_MARGIN;
  const y = scaleOf(yAxis, bottom, TOP);
  const across = (from: number, to: number): string =>
    yAxis.ticks.map(({ value }) => segment(from, y(value), to, y(value))).join('');
  const under = bottomAxis(xAxis, [left, right], bottom, width);
  const body = [
    stroke(across(left, right), GRID),
    stroke(segment(left, TOP, left, bottom) + across(left - TICK, left)),
    ...yTicks.map((tick) => label(left - TICK - 3, y(tick.value), tick.label, { anchor: 'end', size: TICK_SIZE })),
    ...title.body,
    ...under.body,
  ];
  return { width, height: under.height, body, x: scaleOf(xAxis, left, right), y, left, right, top: TOP, bottom };
}
