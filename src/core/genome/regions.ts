/** Many regions of the genome, as a BED file lists them. */
import { bisectLeft, bisectRight } from 'd3-array';
import { chromosomeKey } from './chromosomes.ts';
import type { Window, WindowGrid } from './windows.ts';

/** Those of one chromosome, in order and apart. Both ends belong to a region. */
export interface ChromosomeRegions {
  froms: number[];
  tos: number[];
  /** The bases in all regions before each one, and last in all. */
  before: number[];
}

/** By `chromosomeKey`. */
export type Regions = Map<string, ChromosomeRegions>;

/** `bounds` are the two ends of each region, in any order of regions; they may overlap. */
export function joinRegions(bounds: readonly number[]): ChromosomeRegions {
  const order = Array.from({ length: bounds.length / 2 }, (_, region) => 2 * region).sort(
    (a, b) => bounds[a] - bounds[b],
  );
  const [froms, tos, before]: number[][] = [[], [], [0]];
  for (const at of order) {
    const last = tos.length - 1;
    if (last >= 0 && bounds[at] <= tos[last] + 1) tos[last] = Math.max(tos[last], bounds[at + 1]);
    else [froms[last + 1], tos[last + 1]] = [bounds[at], bounds[at + 1]];
  }
  for (const [region, from] of froms.entries()) before.push(before[region] + tos[region] - from + 1);
  return { froms, tos, before };
}

export function holdsPosition({ froms, tos }: ChromosomeRegions, position: number): boolean {
  return froms[bisectLeft(tos, position)] <= position;
}

function basesUpTo({ froms, tos, before }: ChromosomeRegions, position: number): number {
  const started = bisectRight(froms, position);
  return started === 0 ? 0 : before[started] - Math.max(0, tos[started - 1] - position);
}

export function basesIn(regions: Regions, { chrom, from, to }: Window): number {
  const own = regions.get(chromosomeKey(chrom));
  return own ? basesUpTo(own, to) - basesUpTo(own, from - 1) : 0;
}

/** The windows of a chromosome that touch a region, and that start after `after` and before `before`. */
export function* windowsOnRegions(
  regions: Regions,
  chrom: string,
  { width, step }: WindowGrid,
  [after, before]: [number, number],
): Generator<Window> {
  const { froms = [], tos = [] } = regions.get(chromosomeKey(chrom)) ?? {};
  for (let start = Math.ceil(after / step) * step; start + 1 < before; ) {
    const region = bisectLeft(tos, start + 1);
    if (region === tos.length) return;
    if (froms[region] > start + width) start = Math.ceil((froms[region] - width) / step) * step;
    else {
      yield { chrom, from: start + 1, to: start + width };
      start += step;
    }
  }
}
