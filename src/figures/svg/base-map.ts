/** What lies under the places of a map: sea, land, a graticule, and the locator. */
import { greatest, min } from 'd3-array';
import type { GraticuleLine, Scenery } from '../../core/geography/atlas.ts';
import { atlas, type MapFrame, type Point } from '../../core/geography/plane.ts';
import type { Disc } from '../map-layout.ts';
import { LabelPlaces, labelWidth } from './lettering.ts';
import { element, INK, label, px, stroke } from './markup.ts';

export type ToPage = (point: Point) => Point;

const [SEA, LAND, COAST, RIVER, LOCATED] = ['#dceaf3', '#f7f5ef', '#8497a3', '#a6c6dc', '#c0392b'];
export const DEGREES_SIZE = 9;
/** Print shows no bend smaller than this. */
const FINEST = 0.7;
/** Not round ends too: with those, a speck of an island makes a PDF fill all land with the colour of its coast. */
const ROUND = { 'stroke-linejoin': 'round' };

/** In steps of a tenth of a unit, which keeps a long coast small. */
export function pathOf(lines: readonly Point[][], toPage: ToPage, ending = ''): string {
  let data = '';
  for (const line of lines) {
    const points = line.map(toPage);
    let [x, y] = points[0].map(px);
    let steps = '';
    for (let at = 1; at < points.length; at++) {
      const [across, down] = [px(points[at][0] - x), px(points[at][1] - y)];
      const next = points[at + 1];
      // The start of a long edge stays, or that edge would slant.
      const isNeeded = !next || Math.abs(next[0] - x) + Math.abs(next[1] - y) > 8 * FINEST;
      if (!isNeeded && Math.abs(across) + Math.abs(down) < FINEST) continue;
      steps += ` ${across} ${down}`;
      [x, y] = [x + across, y + down];
    }
    if (ending && steps === ' 0 0') steps = ' 0.2 0 0 0.2';
    if (steps) data += `M${points[0].map(px).join(' ')}l${steps.slice(1)}${ending}`;
  }
  return data;
}

function area(rings: Point[][], toPage: ToPage, fill: string, outline = 0): string {
  const d = pathOf(rings, toPage, 'z');
  const edge = outline > 0 ? { stroke: COAST, 'stroke-width': outline, ...ROUND } : {};
  return d && element('path', { d, fill, 'fill-rule': 'evenodd', ...edge });
}

export function lines(pieces: Point[][], toPage: ToPage, colour: string, width: number, more = {}): string {
  return pieces.length > 0 ? stroke(pathOf(pieces, toPage), colour, width, { ...ROUND, ...more }) : '';
}

export function baseMap(scenery: Scenery, graticule: GraticuleLine[], toPage: ToPage): string[] {
  const net = graticule.flatMap(({ pieces }) => pieces);
  return [
    area(scenery.globe, toPage, SEA),
    area(scenery.land, toPage, LAND, 0.5),
    lines(scenery.seams, toPage, LAND, 1.2),
    lines(scenery.rivers, toPage, RIVER, 0.6),
    area(scenery.lakes, toPage, SEA, 0.3),
    lines(scenery.borders, toPage, '#9a9087', 0.6, { 'stroke-dasharray': '2.5 1.5' }),
    lines(net, toPage, '#66737d', 0.4, { 'stroke-opacity': '0.35' }),
    stroke(pathOf(scenery.globe, toPage, 'z'), INK, 0.8),
  ].filter(Boolean);
}

/** Meridians are named under the map and parallels at its left, where they meet the edge. */
export function degreeLabels(frame: MapFrame, graticule: GraticuleLine[], toPage: ToPage, width: number): string[] {
  const [left, , right, bottom] = frame.box;
  const [places, style] = [new LabelPlaces(), { size: DEGREES_SIZE, fill: '#444444' }];
  const isAt = (value: number, edge: number): boolean => Math.abs(value - edge) < (right - left) / 2000;
  return graticule.flatMap(({ label: text, isMeridian, pieces }) => {
    const end = pieces
      .flatMap((piece) => [piece[0], piece[piece.length - 1]])
      .find(([x, y]) => (isMeridian ? isAt(y, bottom) : frame.isWorld ? x < 0 : isAt(x, left)));
    if (!end) return [];
    const [[x, y], size] = [toPage(end), labelWidth(text, DEGREES_SIZE)];
    const [middle, level] = isMeridian ? [x, y + 8] : [x - size / 2 - (frame.isWorld ? 7 : 3), y];
    const fits = middle >= size / 2 && middle + size / 2 <= width && places.take(middle, level, size + 3, 10);
    return fits ? [label(middle, level, text, { ...style, anchor: 'middle' })] : [];
  });
}

/** In the corner that is farthest from all that is drawn. */
export function locatorDisc([width, height]: Point, drawn: readonly Point[]): Disc {
  const radius = Math.min(38, Math.max(22, width * 0.075), height * 0.2);
  const inset = radius + 4;
  const corners = [inset, height - inset].flatMap((y) => [width - inset, inset].map((x) => ({ x, y, radius })));
  return greatest(corners, ({ x, y }) => min(drawn, (point) => Math.hypot(point[0] - x, point[1] - y)) ?? 0) as Disc;
}

export function locator(frame: MapFrame, { x, y, radius }: Disc): string[] {
  const { land, outline } = atlas().locatorOf(frame);
  const toPage: ToPage = ([across, down]) => [x + across * radius, y + down * radius];
  const isTiny = outline.flat().every((point) => Math.hypot(...point) * radius < 2.5);
  const circle = { cx: x, cy: y, r: radius };
  return [
    element('circle', { ...circle, fill: '#ffffff' }),
    area(land, toPage, '#b9bfc4'),
    isTiny ? element('circle', { ...circle, r: 2.2, fill: LOCATED }) : lines(outline, toPage, LOCATED, 1),
    element('circle', { ...circle, fill: 'none', stroke: INK, 'stroke-width': 0.6 }),
  ];
}
