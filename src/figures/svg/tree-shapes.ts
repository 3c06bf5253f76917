/** What trees in rows and trees in a fan share. */
import { NO_GROUP, swatchOf } from '../groups.ts';
import type { Clade, TreeLayout } from '../tree-layout.ts';
import { labelWidth } from './lettering.ts';
import { addPath, box, type Drawing, element, INK, label, stroke } from './markup.ts';
import type { Place } from './symbols.ts';

export interface TreePicture extends Drawing {
  /** The room that one unit of branch length takes. */
  unit: number;
  /** Which branches show their support, where not all do. */
  supportShown?: string;
}

/** Each clade's place across the tips, in tips: midway between its outer children. */
export function crossPlaces({ clades }: TreeLayout): number[] {
  const places = new Array<number>(clades.length);
  for (const { index, children, firstTip } of clades.toReversed()) {
    const last = children.at(-1);
    places[index] = last ? (places[children[0].index] + places[last.index]) / 2 : firstTip + 0.5;
  }
  return places;
}

export function branches(layout: TreeLayout, width: number, path: (clade: Clade, parent: Clade) => string): string[] {
  const paths = new Map<number, string>();
  for (const clade of layout.clades) if (clade.parent) addPath(paths, clade.group, path(clade, clade.parent));
  const round = { 'stroke-linecap': 'round', 'stroke-linejoin': 'round' };
  const colour = (group: number): string => (group === NO_GROUP ? INK : swatchOf(layout.groups, group).colour);
  return [...paths].map(([group, d]) => stroke(d, colour(group), width, round));
}

/** On a patch of white, so that no branch runs through it. */
export function supportLabel(text: string, [x, y]: Place, size: number): string {
  const [across, up] = [labelWidth(text, size) / 2 + 0.5, size * 0.42];
  const patch = element('path', {
    d: box(x - across, y - up, x + across, y + up),
    fill: '#ffffff',
    'fill-opacity': '0.9',
  });
  return patch + label(x, y, text, { anchor: 'middle', size, fill: '#444444' });
}
