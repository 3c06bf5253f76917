import { extent as limits } from 'd3-array';
import { grouped, rounded } from '../core/text/phrases.ts';

export type Range = [low: number, high: number];
export type Scale = (value: number) => number;

export interface Tick {
  value: number;
  label: string;
}

export interface Axis {
  range: Range;
  ticks: Tick[];
  log?: boolean;
}

/** Of the finite values; 0 to 1 if there is none. */
export function extent(values: Iterable<number | null>): Range {
  const [low = 0, high = 1] = limits(values, (value) => (Number.isFinite(value) ? value : null));
  return [low, high];
}

export function withZero([low, high]: Range): Range {
  return [Math.min(low, 0), Math.max(high, 0)];
}

/** Gives a single value room, so that a scale over it is defined. */
export function widened([low, high]: Range): Range {
  if (high > low) return [low, high];
  return low === 0 ? [0, 1] : [low - Math.abs(low) / 2, high + Math.abs(high) / 2];
}

export function scaleOf({ range: [low, high], log }: Pick<Axis, 'range' | 'log'>, from: number, to: number): Scale {
  const warp = log ? Math.log : (value: number): number => value;
  const start = warp(low);
  const span = warp(high) - start || 1;
  return (value) => from + ((warp(value) - start) / span) * (to - from);
}

/** The smallest of 1, 2 or 5 times a power of ten that is at least `rough`. */
export function roundStep(rough: number): number {
  const power = 10 ** Math.floor(Math.log10(rough));
  return power * ([1, 2, 5].find((factor) => factor * power >= rough * (1 - 1e-9)) ?? 10);
}

export function tickLabel(value: number): string {
  const size = Math.abs(value);
  if (size >= 10_000) return grouped(Math.round(value));
  return size > 0 && size < 1e-4 ? Number(value.toPrecision(3)).toExponential() : rounded(value, 5);
}

function tickAt(value: number): Tick {
  const clean = Number(value.toPrecision(12));
  return { value: clean, label: tickLabel(clean) };
}

/** Round ticks inside the range, with at most `most` steps between them. */
export function exactAxis(span: Range, most: number, leastStep = 0): Axis {
  const range = widened(span);
  const step = Math.max(leastStep, roundStep((range[1] - range[0]) / Math.max(1, most)));
  const first = Math.ceil(range[0] / step - 1e-9);
  const count = Math.min(Math.floor(range[1] / step + 1e-9) - first + 1, most + 2);
  return { range, ticks: Array.from({ length: count }, (_, index) => tickAt((first + index) * step)) };
}

/** An axis stretched to the next tick at each end. */
export function roundAxis(span: Range, most: number, leastStep = 0): Axis {
  const [low, high] = widened(span);
  const step = Math.max(leastStep, roundStep((high - low) / Math.max(1, most)));
  return exactAxis([Math.floor(low / step + 1e-9) * step, Math.ceil(high / step - 1e-9) * step], most + 2, step);
}

/** For a positive range: ticks at 1, 2 and 5 times each power of ten, or at the powers alone if those are too many. */
export function logAxis(span: Range, most: number): Axis {
  const range = widened(span);
  const ticksAt = (factors: number[]): Tick[] => {
    const ticks: Tick[] = [];
    for (let power = Math.floor(Math.log10(range[0])); power <= Math.log10(range[1]) + 1e-9; power++) {
      for (const factor of factors) ticks.push(tickAt(factor * 10 ** power));
    }
    return ticks.filter(({ value }) => value >= range[0] && value <= range[1]);
  };
  const fine = ticksAt([1, 2, 5]);
  const ticks = fine.length <= most + 1 ? fine : ticksAt([1]);
  return { range, log: true, ticks: ticks.length >= 2 ? ticks : exactAxis(range, most).ticks };
}
