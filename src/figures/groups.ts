import type { Swatch } from './model.ts';
import { inNaturalOrder, swatchAt, UNLABELLED_SWATCH } from './palette.ts';

export const NO_GROUP = -1;

export interface Groups {
  /** In the order of the legend. */
  names: string[];
  /** One for each name. */
  swatches: Swatch[];
  /** The index in `names` for each member, or NO_GROUP. */
  of: number[];
}

/** The groups that occur, drawn as the run's palette says. Any that it lacks follow, in colours that it has not used. */
export function groupsOf(labels: readonly (string | null)[], palette: readonly Swatch[] = []): Groups {
  const present = new Set(labels.filter((name) => name !== null));
  const known = palette.filter(({ name }) => present.delete(name));
  const first = known.length > 0 ? palette.length : 0;
  const swatches = [...known, ...inNaturalOrder(present).map((name, index) => swatchAt(name, first + index))];
  const names = swatches.map(({ name }) => name);
  const indexes = new Map(names.map((name, index) => [name, index]));
  return { names, swatches, of: labels.map((name) => (name === null ? NO_GROUP : (indexes.get(name) ?? NO_GROUP))) };
}

export function swatchOf({ swatches }: Groups, group: number): Swatch {
  return swatches[group] ?? UNLABELLED_SWATCH;
}

/** The unlabelled, and any group that a figure draws like them, as the background to the others. */
export function isGrey(groups: Groups, group: number): boolean {
  return swatchOf(groups, group).colour === UNLABELLED_SWATCH.colour;
}

/** What a legend lists: the groups, and the unlabelled where there are both. */
export function legendOf({ swatches, of }: Groups): Swatch[] {
  return swatches.length > 0 && of.includes(NO_GROUP) ? [...swatches, UNLABELLED_SWATCH] : swatches;
}

export interface GroupRange {
  group: number;
  from: number;
  /** One past the last. */
  to: number;
}

/** Neighbours that are in one group. */
export function rangesOf(groups: readonly number[]): GroupRange[] {
  const ranges: GroupRange[] = [];
  groups.forEach((group, index) => {
    const last = ranges.at(-1);
    if (last?.group === group) last.to = index + 1;
    else ranges.push({ group, from: index, to: index + 1 });
  });
  return ranges;
}
