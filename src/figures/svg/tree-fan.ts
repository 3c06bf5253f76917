import { NO_GROUP, rangesOf, swatchOf } from '../groups.ts';
import type { Clade, TreeLayout } from '../tree-layout.ts';
import { fitted, LabelPlaces, labelWidth, widestLabel } from './lettering.ts';
import { element, label, named, px, SMALLEST_FONT, segment, stroke } from './markup.ts';
import { type Place, sampleName, symbol } from './symbols.ts';
import { branches, crossPlaces, supportLabel, type TreePicture } from './tree-shapes.ts';

const WELL_SUPPORTED = 70;
const [MARGIN, RING, SWEEP] = [8, 14, 354];

/** The support of the largest clades first, as long as numbers cover neither each other nor the rim. */
function fanSupport({ clades, tips }: TreeLayout, place: (clade: Clade) => Place): string[] {
  const places = new LabelPlaces();
  return clades
    .filter(({ support, tipCount }) => (support ?? 0) >= WELL_SUPPORTED && tipCount > tips.length / 50)
    .sort((a, b) => b.tipCount - a.tipCount)
    .flatMap((clade) => {
      const text = String(Math.round(clade.support as number));
      const isFree = places.take(...place(clade), labelWidth(text, SMALLEST_FONT), SMALLEST_FONT + 1);
      return isFree ? supportLabel(text, place(clade), SMALLEST_FONT) : [];
    });
}

interface Rim {
  labels: { text: string; at: number }[];
  size: number;
  /** Where the labels start. */
  radius: number;
  namesTips: boolean;
}

/** What is written around the fan: every tip where there is room, else each population that has a long arc. */
function rimOf({ tips, groups }: TreeLayout, outer: number): Rim {
  const perTip = (radius: number): number => (radius * SWEEP * Math.PI) / 180 / tips.length;
  for (const size of [10, 9, SMALLEST_FONT]) {
    const texts = tips.map(({ name }) => fitted(name ?? '', outer * 0.4, size));
    const radius = outer - widestLabel(texts, size);
    const labels = texts.map((text, tip) => ({ text, at: tip + 0.5 }));
    // Labels turn over at the bottom, where two of them meet back to back and need a little more room.
    if (perTip(radius) >= size * 1.12) return { labels, size, radius, namesTips: true };
  }
  // Names that would take much of the fan's room are left to the legend.
  const room = widestLabel(groups.names, 10);
  const radius = room <= outer * 0.25 ? outer - room : outer;
  const labels = rangesOf(tips.map(({ group }) => group))
    .filter(({ group, from, to }) => radius < outer && group !== NO_GROUP && (to - from) * perTip(radius) >= 11)
    .map(({ group, from, to }) => ({ text: groups.names[group], at: (from + to) / 2 }));
  return { labels, size: 10, radius, namesTips: false };
}

export function treeInFan(layout: TreeLayout, width: number): TreePicture {
  const { tips, groups } = layout;
  const centre = width / 2;
  const rim = rimOf(layout, centre - MARGIN);
  const radius = rim.radius - RING;
  // The root lies a little off the centre, where the first forks would have no room.
  const hub = radius * 0.14;
  const unit = (radius - hub) / layout.depth;
  const across = crossPlaces(layout);
  const degrees = (at: number): number => -87 + (at / tips.length) * SWEEP;
  const point = (at: number, distance: number): Place => {
    const angle = (degrees(at) * Math.PI) / 180;
    return [px(centre + distance * Math.cos(angle)), px(centre + distance * Math.sin(angle))];
  };
  const arc = (from: number, to: number, distance: number): string => {
    const flags = `0 ${Math.abs(degrees(to) - degrees(from)) > 180 ? 1 : 0} ${to > from ? 1 : 0}`;
    return `M${point(from, distance).join(' ')}A${px(distance)} ${px(distance)} ${flags} ${point(to, distance).join(' ')}`;
  };
  const place = ({ index, depth }: Clade): Place => point(across[index], hub + depth * unit);

  const leaders = rim.namesTips
    ? tips.map((tip) => segment(...place(tip), ...point(across[tip.index], radius + 3)))
    : [];
  const marks = tips.map(({ name = '', group }, tip) => {
    const [hover, swatch] = [sampleName(name, groups.names[group]), swatchOf(groups, group)];
    if (rim.namesTips) return symbol(swatch, point(tip + 0.5, radius + RING / 2), rim.size * 0.32, hover);
    return named(hover, {
      d: segment(...point(tip + 0.5, radius + 3), ...point(tip + 0.5, radius + RING - 3)),
      stroke: swatch.colour,
    });
  });
  const body = [
    stroke(leaders.join(''), '#dddddd', 0.5),
    ...branches(layout, Math.min(1, Math.max(0.3, (1.5 * width) / 2 / tips.length)), (clade, parent) => {
      return `${arc(across[parent.index], across[clade.index], hub + parent.depth * unit)}L${place(clade).join(' ')}`;
    }),
    ...fanSupport(layout, place),
    element('g', { 'stroke-width': ((rim.radius * 6.4) / tips.length + 0.1).toFixed(2) }, marks.join('\n')),
  ];
  for (const { text, at } of rim.labels) {
    const flipped = degrees(at) > 90;
    const turn = degrees(at) - (flipped ? 180 : 0);
    body.push(label(...point(at, rim.radius), text, { size: rim.size, turn, anchor: flipped ? 'end' : undefined }));
  }
  const supportShown = `for larger clades with ${WELL_SUPPORTED} or more`;
  return { width, height: width - MARGIN, body, unit, supportShown };
}
