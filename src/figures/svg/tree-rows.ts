import { swatchOf } from '../groups.ts';
import type { Swatch } from '../model.ts';
import type { Clade, TreeLayout } from '../tree-layout.ts';
import { fitted, LabelPlaces, labelWidth, widestLabel } from './lettering.ts';
import { label, named, px, segment, stroke } from './markup.ts';
import { type Place, sampleName, symbol } from './symbols.ts';
import { branches, crossPlaces, supportLabel, type TreePicture } from './tree-shapes.ts';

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
export function treeInRows(layout: TreeLayout, width: number, palette: readonly Swatch[]): TreePicture {
  const { clades, tips, groups } = layout;
  const row = tips.length <= 8 ? 28 : tips.length <= 35 ? 18 : 13;
  const size = row > 13 ? 11 : 9;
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
