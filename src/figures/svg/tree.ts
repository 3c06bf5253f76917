/** A tree in rows, or with many tips as a fan. */

import type { Swatch, TreeView } from '../model.ts';
import { legendOf, NO_GROUP, rangesOf, swatchOf } from '../palette.ts';
import { tickLabel } from '../scales.ts';
import { type Clade, scaleBarLength, type TreeLayout, treeLayout } from '../tree-layout.ts';
import { symbolEntries, withLegend } from './legend.ts';
import { fitted, LabelPlaces, labelWidth, paragraph, widestLabel } from './lettering.ts';
import {
  addPath,
  box,
  type Drawing,
  element,
  INK,
  label,
  named,
  px,
  SMALLEST_FONT,
  segment,
  stroke,
} from './markup.ts';
import { type Place, sampleName, symbol } from './symbols.ts';

interface TreePicture extends Drawing {
  /** The room that one unit of branch length takes. */
  unit: number;
  /** Which branches show their support, where not all do. */
  supportShown?: string;
}

/** Each clade's place across the tips, in tips: midway between its outer children. */
function crossPlaces({ clades }: TreeLayout): number[] {
  const places = new Array<number>(clades.length);
  for (const { index, children, firstTip } of clades.toReversed()) {
    const last = children.at(-1);
    places[index] = last ? (places[children[0].index] + places[last.index]) / 2 : firstTip + 0.5;
  }
  return places;
}

function branches(layout: TreeLayout, width: number, path: (clade: Clade, parent: Clade) => string): string[] {
  const paths = new Map<number, string>();
  for (const clade of layout.clades) if (clade.parent) addPath(paths, clade.group, path(clade, clade.parent));
  const round = { 'stroke-linecap': 'round', 'stroke-linejoin': 'round' };
  const colour = (group: number): string => (group === NO_GROUP ? INK : swatchOf(layout.groups, group).colour);
  return [...paths].map(([group, d]) => stroke(d, colour(group), width, round));
}

/** On a patch of white, so that no branch runs through it. */
function supportLabel(text: string, [x, y]: Place, size: number): string {
  const [across, up] = [labelWidth(text, size) / 2 + 0.5, size * 0.42];
  const patch = element('path', {
    d: box(x - across, y - up, x + across, y + up),
    fill: '#ffffff',
    'fill-opacity': '0.9',
  });
  return patch + label(x, y, text, { anchor: 'middle', size, fill: '#444444' });
}

const [MARGIN, SUPPORT_SIZE] = [10, 9];

/** Over its branch where that is long enough, else in the fork, else wherever it touches no other. */
function supportPlaces(clade: Clade, text: string, x: (clade: Clade) => number, y: number): Place[] {
  const half = labelWidth(text, SUPPORT_SIZE) / 2 + 2.5;
  const [before, after] = [x(clade) - half, x(clade) + half];
  const fitsBranch = x(clade) - x(clade.parent as Clade) > 2 * half;
  const others: Place[] = [
    [after, y],
    [before, y - 5.5],
    [before, y + 5.5],
  ];
  return fitsBranch ? [others[1], others[2], others[0]] : others;
}

/** `palette` colours the tips of a tree of populations. */
function treeInRows(layout: TreeLayout, width: number, palette: readonly Swatch[], taller: number): TreePicture {
  const { clades, tips, groups } = layout;
  const row = (tips.length <= 8 ? 28 : tips.length <= 35 ? 18 : 13) + Math.min(24, taller / tips.length);
  const size = tips.length <= 35 ? 11 : 9;
  const supported = clades.filter(({ support, parent }) => support !== null && parent);
  const swatches = tips.map(({ name, group }) =>
    groups.names.length > 0 ? swatchOf(groups, group) : palette.find((swatch) => swatch.name === name),
  );
  const indent = swatches.some(Boolean) ? 16 : 5;
  const names = tips.map(({ name }) => fitted(name ?? '', width * 0.42, size));
  // With support, names stand in a column of their own, into which no number can run.
  const isAligned = supported.length > 0;
  const [left, column] = [MARGIN + (isAligned ? 10 : 0), width - MARGIN - widestLabel(names, size) - indent];
  const unit = (column - left - (isAligned ? 8 : 0)) / layout.depth;
  const across = crossPlaces(layout);
  const x = ({ depth }: Clade): number => px(left + depth * unit);
  const y = ({ index }: Clade): number => px(MARGIN + across[index] * row);
  const leaders = isAligned ? tips.map((tip) => segment(x(tip) + 2, y(tip), column, y(tip))) : [];
  const body = [
    stroke(leaders.join(''), '#bbbbbb', 0.7, { 'stroke-dasharray': '1 2' }),
    ...branches(layout, 1.3, (clade, parent) => `M${x(parent)} ${y(parent)}V${y(clade)}H${x(clade)}`),
  ];
  tips.forEach((tip, index) => {
    const [end, swatch] = [isAligned ? column : x(tip), swatches[index]];
    const hover = sampleName(tip.name ?? '', groups.names[tip.group]);
    const dot = { d: `M${x(tip)} ${y(tip)}h.01`, stroke: '#222222', 'stroke-width': 3, 'stroke-linecap': 'round' };
    body.push(swatch ? symbol(swatch, [end + 7, y(tip)], 3.5, hover) : named(hover, dot));
    body.push(label(end + indent, y(tip), names[index], { size }));
  });

  const places = new LabelPlaces();
  const numbers = supported.flatMap((clade) => {
    const text = String(Math.round(clade.support as number));
    const wide = labelWidth(text, SUPPORT_SIZE);
    const place = supportPlaces(clade, text, x, y(clade)).find(
      ([at, level]) => at + wide / 2 < column + 3 && at > wide / 2 && places.take(at, level, wide, SUPPORT_SIZE),
    );
    return place ? supportLabel(text, place, SUPPORT_SIZE) : [];
  });
  const supportShown = numbers.length < supported.length ? 'where there is room' : undefined;
  return { width, height: MARGIN + tips.length * row, body: [...body, ...numbers], unit, supportShown };
}

const WELL_SUPPORTED = 70;
const [FAN_MARGIN, RING, SWEEP] = [8, 14, 354];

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

function treeInFan(layout: TreeLayout, width: number): TreePicture {
  const { tips, groups } = layout;
  const centre = width / 2;
  const rim = rimOf(layout, centre - FAN_MARGIN);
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
  return { width, height: width - FAN_MARGIN, body, unit, supportShown };
}

const MOST_IN_ROWS = 70;
const LEFT = 12;

function treeNote({ tree }: TreeView, supportShown?: string): string {
  const support = `Numbers are bootstrap support in percent${supportShown ? `, ${supportShown}` : ''}.`;
  return [tree.rooted ? '' : 'Unrooted.', tree.support?.some((value) => value !== null) ? support : ''].join(' ');
}

export function treeDrawing(
  view: TreeView,
  fullWidth = view.tree.names.length > MOST_IN_ROWS ? 765 : 600,
  taller = 0,
): Drawing {
  const layout = treeLayout(view);
  return withLegend(fullWidth, symbolEntries(legendOf(layout.groups)), (width) => {
    const { height, body, unit, supportShown } =
      layout.tips.length <= MOST_IN_ROWS
        ? treeInRows(layout, width, view.palette ?? [], taller)
        : treeInFan(layout, width);
    const length = scaleBarLength(layout);
    const [right, y] = [LEFT + length * unit, height + 14];
    const scale = fitted(`${tickLabel(length)} ${view.lengthLabel}`, width - right - 12, 10);
    const note = paragraph(LEFT, y + 10, treeNote(view, supportShown), width - 2 * LEFT, { size: 10, fill: '#555555' });
    body.push(
      stroke(segment(LEFT, y, right, y) + segment(LEFT, y - 3, LEFT, y + 3) + segment(right, y - 3, right, y + 3)),
      label(right + 8, y, scale, { size: 10 }),
      ...note.body,
    );
    return { width, height: y + 18 + note.height, body };
  });
}
