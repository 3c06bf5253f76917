/** A population's name in print, put in the place of its name in the data. */
import type { Swatch, View } from './model.ts';
import { plainText, withItalics } from './styled.ts';

/** A population may be called so, but in a sentence these are the field's own. */
const TERMS = new Set('D F K Z CI SE LD He Ho Hs Ne FIS FST MAF PCA ROH SNP DNA'.split(' '));

export interface Renaming {
  /** Of a text that is one name. */
  name(name: string): string;
  /** Of a list of names, such as the three of an f3 test. */
  list(text: string): string;
  /** Of a sentence, where a number, a term, or a short first word such as "A" is no population. */
  prose(text: string): string;
}

export function renamingOf(palette: readonly Swatch[], styled = withItalics): Renaming {
  const labels = new Map(
    palette.flatMap(({ name, label = name }) => (label === name ? [] : [[name, styled(label)] as const])),
  );
  const name = (text: string): string => labels.get(text) ?? text;
  if (labels.size === 0) return { name, list: name, prose: name };
  // Longer names first, also those that keep their name, so that "North" is not found in "North Island".
  const names = palette.map((swatch) => swatch.name).sort((a, b) => b.length - a.length);
  const choices = names.map((each) => each.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&')).join('|');
  const words = new RegExp(`(?<![\\p{L}\\p{N}_.-])(?:${choices})(?![\\p{L}\\p{N}_]|[.-][\\p{L}\\p{N}])`, 'gu');
  const inProse = (word: string, at: number, text: string): string => {
    const opensSentence = word.length < 4 && (at === 0 || text.slice(at - 2, at) === '. ');
    return opensSentence || TERMS.has(word) || !/\p{L}/u.test(word) ? word : name(word);
  };
  return { name, list: (text) => text.replace(words, name), prose: (text) => text.replace(words, inProse) };
}

const POPULATION_COLUMN = /^(pop\d?|population|target|source\d?|outgroup|assigned|left_out|place|[abcdwxyz])$/;

function renamed(view: View, { name, list, prose }: Renaming): View {
  const group = (text: string | null | undefined): string | null => (text ? name(text) : null);
  const grouped = <T extends { group?: string | null }>(members: T[]): T[] =>
    members.map((member) => ({ ...member, group: group(member.group) }));
  const named = <T extends { name: string }>(members: T[], rename = name): T[] =>
    members.map((member) => ({ ...member, name: rename(member.name) }));
  switch (view.kind) {
    case 'table': {
      const holdsNames = view.columns.map((column) => POPULATION_COLUMN.test(column));
      const rows = view.rows.map((row) =>
        row.map((cell, at) => (holdsNames[at] && typeof cell === 'string' ? name(cell) : cell)),
      );
      return { ...view, rows };
    }
    case 'curves':
      return { ...view, series: named(view.series) };
    case 'heat-map':
      return view.groups ? { ...view, groups: view.groups.map(group) } : { ...view, names: view.names.map(name) };
    case 'tree':
      if (view.groups) return { ...view, groups: view.groups.map(group) };
      return { ...view, tree: { ...view.tree, names: view.tree.names.map(name) } };
    case 'scatter':
      return view.ofPairs ? view : { ...view, points: grouped(view.points) };
    case 'bars':
      return {
        ...view,
        owners: view.owners?.map((owner) => owner && { ...owner, population: name(owner.population) }),
        bars: grouped(view.bars.map((bar) => (bar.name === bar.group ? named([bar])[0] : bar))),
      };
    case 'map':
      return {
        ...view,
        owners: view.owners?.map((owner) => owner && { ...owner, population: name(owner.population) }),
        places: grouped(view.places.map((place) => (place.isNamed ? named([place])[0] : place))),
      };
    case 'runs':
      return { ...view, rows: grouped(view.rows) };
    case 'intervals':
      return { ...view, rows: named(view.rows, list) };
    case 'grid':
      return { ...view, xLabel: prose(view.xLabel), yLabel: prose(view.yLabel) };
    default:
      return view;
  }
}

/** The view with its populations under their labels. */
export function withLabels<V extends View>(view: V, palette = view.palette, styled = withItalics): V {
  if (!palette?.some(({ label }) => label !== undefined)) return view;
  const renaming = renamingOf(palette, styled);
  return {
    ...(renamed(view, renaming) as V),
    title: renaming.prose(view.title),
    caption: view.caption && renaming.prose(view.caption),
    palette: view.palette?.map(({ name, colour, shape }) => ({ name: renaming.name(name), colour, shape })),
  };
}

/** For a terminal, which has no italics. */
export function withPlainLabels(view: View): View {
  return withLabels(view, view.palette, (label) => plainText(withItalics(label)));
}
