/** The colour and symbol of each population, and the populations of a figure. */
import { color, hcl } from 'd3-color';
import type { Figure, Swatch } from './model.ts';

/**
 * First Okabe and Ito's colours for colour-blind readers, without the yellow, which is faint on white, and with
 * charcoal for black, which as a pie or a bar hides every outline. Each further
 * one is the colour farthest, in CIELAB, from all before it and from grey and white.
 */
const COLOURS = [
  '#0072b2 #d55e00 #009e73 #cc79a7 #e69f00 #56b4e9 #484848 #660099 #88cc11 #770022',
  '#555500 #ff3366 #bb77ff #ffaa88 #cc0099 #553366 #005555 #aaaa55 #00dd77 #0055dd',
  '#008800 #00dddd #aa6655 #ccbbff #aa1111 #553322 #bb3366 #004411 #ff88ee #7788ee',
].flatMap((row) => row.split(' '));

export const UNLABELLED_SWATCH: Swatch = { name: 'Unlabelled', colour: '#999999', shape: 0 };

export function colourAt(index: number): string {
  return COLOURS[index % COLOURS.length];
}

/** Shapes are as many as colours, and shift by one each time that the colours repeat. */
export function swatchAt(name: string, index: number): Swatch {
  return { name, colour: colourAt(index), shape: index + Math.floor(index / COLOURS.length) };
}

/** Reads #rrggbb, with or without the #, or a name such as "steelblue". */
export function parseColour(text: string): string | undefined {
  const trimmed = text.trim();
  return color(/^[\da-f]{6}$/i.test(trimmed) ? `#${trimmed}` : trimmed.replaceAll(' ', ''))?.formatHex();
}

/** Puts pop2 before pop10, the same way in every locale. */
export function naturalKey(name: string): string {
  return name.toLowerCase().replace(/\d+/g, (digits) => digits.padStart(12, '0'));
}

export function inNaturalOrder(names: Iterable<string>): string[] {
  const keyed = [...new Set(names)].map((name) => [`${naturalKey(name)}\0${name}`, name]);
  return keyed.sort(([a], [b]) => (a < b ? -1 : 1)).map(([, name]) => name);
}

/** Blue, red, green, purple, gold, teal and pink, in degrees of CIELAB hue. */
const GROUP_HUES = [265, 35, 140, 315, 80, 200, 355];

/** From dark to light in one hue. Neighbours differ in strength too, since many steps of lightness alone look alike. */
function shadeOf(group: number, groupCount: number, member: number, memberCount: number): string {
  const hue = groupCount <= GROUP_HUES.length ? GROUP_HUES[group] : GROUP_HUES[0] + (group * 360) / groupCount;
  const span = Math.min(50, 24 * (memberCount - 1));
  const lightness = 53 + (memberCount > 1 ? span * (member / (memberCount - 1) - 0.5) : 0);
  const shade = hcl(hue, memberCount > 4 && member % 2 === 1 ? 32 : 64, lightness);
  while (!shade.displayable() && shade.c > 2) shade.c -= 2;
  return shade.formatHex();
}

export interface PopulationStyle {
  name: string;
  /** A higher grouping, whose populations share a hue. */
  group?: string | null;
  /** The user's own choice. */
  colour?: string | null;
}

/** A colour and a symbol for each population, by name and group, so that the order of the samples does not matter. */
export function paletteOf(populations: readonly PopulationStyle[]): Swatch[] {
  const byName = new Map(populations.map((population) => [population.name, population]));
  const names = inNaturalOrder(byName.keys());
  const groupOf = (name: string): string => byName.get(name)?.group ?? name;
  const groups = inNaturalOrder(names.map(groupOf));
  const isGrouped = groups.length > 1 && groups.length < names.length;
  const swatches = isGrouped
    ? groups
        .flatMap((group, place) =>
          names
            .filter((name) => groupOf(name) === group)
            .map((name, member, { length }) => ({ name, colour: shadeOf(place, groups.length, member, length) })),
        )
        .map((swatch, shape) => ({ ...swatch, shape }))
    : names.map(swatchAt);
  return swatches.map((swatch) => ({
    ...swatch,
    colour: parseColour(byName.get(swatch.name)?.colour ?? '') ?? swatch.colour,
  }));
}

export const NO_GROUP = -1;

export interface Groups {
  /** In the order of the legend. */
  names: string[];
  /** One for each name. */
  swatches: Swatch[];
  /** The index in `names` for each member, or NO_GROUP. */
  of: number[];
}

/** The group of each point, bar, row, tip or curve. */
function groupLabels(figure: Figure): (string | null)[] {
  if (figure.kind === 'curves') return figure.series.map(({ name }) => name);
  if (figure.kind === 'scatter') return figure.points.map(({ group }) => group);
  if (figure.kind === 'bars') return figure.bars.map(({ group }) => group ?? null);
  if (figure.kind === 'map') return figure.places.map(({ group }) => group ?? null);
  if (figure.kind === 'runs') return figure.rows.map(({ group }) => group);
  return ('groups' in figure && figure.groups) || [];
}

/** The groups that occur, drawn as the run's palette says. Any that it lacks follow, in colours that it has not used. */
export function groupsIn(figure: Figure): Groups {
  const [labels, palette] = [groupLabels(figure), figure.palette ?? []];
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
