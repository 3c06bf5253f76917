/** The colours of heat maps, and their key. */
import { type Axis, scaleOf } from '../scales.ts';
import { bottomAxis } from './frame.ts';
import { box, type Drawing, element } from './markup.ts';

/** From pale yellow to dark blue. It darkens all the way, so it reads in grey and with any colour vision. */
const RAMP = [
  [253, 250, 205],
  [170, 220, 180],
  [70, 175, 195],
  [35, 100, 170],
  [15, 30, 95],
];
export const LEVELS = 48;
export const UNDEFINED_LEVEL = -1;
const HEIGHT = 10;

export function shade(level: number): string {
  if (level === UNDEFINED_LEVEL) return '#bdbdbd';
  const place = (level / (LEVELS - 1)) * (RAMP.length - 1);
  const stop = Math.min(Math.floor(place), RAMP.length - 2);
  const channels = RAMP[stop].map((from, channel) => from + (RAMP[stop + 1][channel] - from) * (place - stop));
  return `#${channels.map((value) => Math.round(value).toString(16).padStart(2, '0')).join('')}`;
}

export function levelOf(value: number | null, axis: Pick<Axis, 'range' | 'log'>): number {
  if (value === null) return UNDEFINED_LEVEL;
  if (axis.range[1] <= axis.range[0]) return LEVELS / 2;
  return Math.max(0, Math.min(LEVELS - 1, Math.floor(scaleOf(axis, 0, LEVELS)(value))));
}

/** The key, under a drawing and centred on `middle`. Where all values are alike there is only its title. */
export function withColourBar(drawing: Drawing, axis: Axis, title: string, middle: number): Drawing {
  const { width, height: top } = drawing;
  const half = axis.range[1] > axis.range[0] ? Math.min(110, width / 2 - 24) : 0;
  const left = Math.max(22, Math.min(middle, width - 22 - half) - half);
  const shades = Array.from({ length: half > 0 ? LEVELS : 0 }, (_, level) =>
    element('path', {
      d: box(left + (level * 2 * half) / LEVELS, top, left + 2 * half, top + HEIGHT),
      fill: shade(level),
    }),
  );
  const ticks = half > 0 ? axis.ticks : [];
  const under = bottomAxis({ ...axis, ticks, label: title }, [left, left + 2 * half], top + (half && HEIGHT), width);
  return { width, height: under.height, body: [...drawing.body, ...shades, ...under.body] };
}
